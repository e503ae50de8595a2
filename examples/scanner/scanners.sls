;;; A macro that turns token rules into a procedure for each state of their automaton.

(library (scanners)
  (export scanner)
  (import (rnrs) (for (automata) expand))

  ;; (scanner (kind expression) …) is a procedure of a text and an index. It gives the kind of the
  ;; longest token there, or #f, and where that ends.
  (define-syntax scanner
    (lambda (form)
      (syntax-case form ()
        [(_ (kind expression) ...)
         (let* ([states (automaton (map parse (syntax->datum #'(expression ...))))]
                [names (generate-temporaries states)])
           (define (clause edge)
             #`[#,(cdr edge) (#,(list-ref names (car edge)) (+ index 1) found end)])
           (define (definition name state)
             #`(define (#,name index found end)
                 (let #,(if (car state) #`([found '#,(list-ref #'(kind ...) (car state))] [end index]) '())
                   (case (and (< index (string-length text)) (string-ref text index))
                     #,@(map clause (cdr state))
                     [else (values found end)]))))
           #`(lambda (text start)
               #,@(map definition names states)
               (#,(car names) start #f start)))]))))
