#!mzscheme
;;; An export is a form of a module's top level.

(module user mzscheme
  (define (offer) (provide offer) #t))
