(module keeper mzscheme
  (require "../lamp.ss")
  (provide flick! flick-for-keeper)
  (define (flick-for-keeper) ((dynamic-require "lamp.ss" 'flick!))))
