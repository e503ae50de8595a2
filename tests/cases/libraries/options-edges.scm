; Arguments of options, several seeds, and words that only look like options.
(import (scheme base) (check) (srfi 37))

(define (collect option name argument seen) (cons (list name argument) seen))
(define options
  (list (option '(#\v) #f #f collect)
        (option '(#\o "output") #t #f collect)
        (option '(#\c "colour") #f #t collect)))
(define (parse . words) (reverse (args-fold words options collect cons '())))

(expect (parse "--output" "-v" "-vofile") (("output" "-v") (#\v #f) (#\o "file")))
(expect (parse "-c" "x" "-cx" "--colour" "x") ((#\c #f) "x" (#\c "x") ("colour" #f) "x"))
(expect (parse "--output=" "--output=a=b") (("output" "") ("output" "a=b")))
(expect (parse "-o") ((#\o #f)))
(expect (parse "-" "" "--" "--") ("-" "" "--"))
(expect (parse "-xv" "--what=ever" "--out") ((#\x #f) (#\v #f) ("what" "ever") ("out" #f)))
(expect (args-fold '("--new") '() (lambda (option name argument) (values)) list))
(expect (args-fold '("-n") '() (lambda (option name argument seed) (option-names option)) list #f)
        (#\n))
(expect (args-fold '("a" "-v" "b")
                   (list (option '(#\v) #f #f
                                 (lambda (option name argument level files)
                                   (values (+ level 1) files))))
                   list
                   (lambda (word level files) (values level (cons word files)))
                   0 '())
        1 ("b" "a"))
(expect (map (lambda (get) (get (cadr options)))
             (list option? option-names option-required-arg? option-optional-arg?))
        (#t (#\o "output") #t #f))
(expect-error (option '(verbose) #f #f collect))
(expect-error (parse 'word))
(expect-error (args-fold '() '(#\v) collect cons))

(report)
