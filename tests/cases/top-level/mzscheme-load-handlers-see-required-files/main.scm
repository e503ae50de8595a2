#!mzscheme
;;; The resolver loads a module through the handlers, with its name and under a prefix.

(require (library (check)))

(define seen '())
(define standard (current-load))
(define (watching path expected)
  (set! seen (cons (list expected (symbol? (current-module-name-prefix))) seen))
  (standard path expected))
(define (in-parts name) (string-append "parts/" name))

(parameterize ([current-load watching])
  (expect (dynamic-require (in-parts "top.ss") 'total) 42)
  (expect (dynamic-require (in-parts "base.ss") 'base) 41)
  (expect (reverse seen) ((top #t) (base #t)))
  (expect (with-handlers ([exn:fail? (lambda (problem) 'refused)])
            (dynamic-require (in-parts "misnamed.ss") #f))
          refused))

;; A `load` that is compiled in still heeds the handler and the reader's parameters.
(set! seen '())
(current-load watching)
(load "plain.ss")
(current-load standard)
(expect (list seen shout) (((#f #f)) LOUD))
(read-case-sensitive #f)
(load "plain.ss")
(expect shout loud)
(report)
