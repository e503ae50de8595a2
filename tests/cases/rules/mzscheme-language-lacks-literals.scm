#!mzscheme
;;; A literal needs the language's `#%datum`.

(module mute mzscheme (provide #%module-begin #%app display))
(module user mute
  (display 7))
