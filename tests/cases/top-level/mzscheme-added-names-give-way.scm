#!mzscheme
;;; A name that `mzscheme` has under `export-yielding` gives way to a definition, and to an import.

(module own mzscheme
  (provide reverse! time)
  (define (timed) (time 'first))
  (define (reverse! items) 'own)
  (define (time x) (list x)))
(module language mzscheme
  (provide (all-from mzscheme) (rename mine bytes))
  (define mine 'renamed))
(module user language
  (require own)
  (provide results)
  (define date 'defined)
  (define results (list (reverse! '()) (time 1) date bytes (append! (list 1) '(2)))))
(require user)

(define (early) (parameterize* 1))
(define (parameterize* n) (list 'script n))
(write (list results (early)))
