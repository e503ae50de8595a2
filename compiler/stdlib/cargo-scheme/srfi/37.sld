;;; SRFI 37: a fold over a program's options and operands.

(define-library (cargo-scheme srfi 37)
  (export option option? option-names option-required-arg? option-optional-arg? option-processor
          args-fold)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme lists))
  (begin
    (define-record-type <option>
      (make-option names required-arg? optional-arg? processor)
      option?
      (names option-names)
      (required-arg? option-required-arg?)
      (optional-arg? option-optional-arg?)
      (processor option-processor))

    (define (check-each who is-fit? expected items)
      (check-list who items)
      (for-each (lambda (item) (unless (is-fit? item) (wrong-type who expected item))) items))

    (define (option names required-arg? optional-arg? processor)
      (check-each 'option (lambda (name) (or (char? name) (string? name)))
                  "a character or a string" names)
      (check-procedure 'option processor)
      (make-option names required-arg? optional-arg? processor))

    (define (suffix word start)
      (substring word start (string-length word)))

    (define (index-of-equals word)
      (let search ((index 3))
        (cond ((>= index (string-length word)) #f)
              ((char=? (string-ref word index) #\=) index)
              (else (search (+ index 1))))))

    (define (args-fold arguments options unrecognized operand-processor . seeds)
      (define (option-named name has-argument?)
        (let ((found (find-tail 'args-fold (lambda (it) (member name (option-names it))) options)))
          (if found (car found) (make-option (list name) has-argument? #f unrecognized))))

      ;; Each of these gives the list of the next seeds.
      (define (process option name argument seeds)
        (let-values ((seeds (apply (option-processor option) option name argument seeds))) seeds))

      (define (process-operand word seeds)
        (let-values ((seeds (apply operand-processor word seeds))) seeds))

      (define (scan words seeds)
        (if (null? words)
            (apply values seeds)
            (let ((word (car words)) (words (cdr words)))
              (cond ((or (< (string-length word) 2) (not (char=? (string-ref word 0) #\-)))
                     (scan words (process-operand word seeds)))
                    ((string=? word "--") (scan-operands words seeds))
                    ((char=? (string-ref word 1) #\-) (scan-long word words seeds))
                    (else (scan-short word 1 words seeds))))))

      (define (scan-operands words seeds)
        (if (null? words)
            (apply values seeds)
            (scan-operands (cdr words) (process-operand (car words) seeds))))

      (define (scan-long word words seeds)
        (let ((equals (index-of-equals word)))
          (if equals
              (let ((name (substring word 2 equals)))
                (scan words (process (option-named name #t) name (suffix word (+ equals 1)) seeds)))
              (let ((name (suffix word 2)))
                (scan-after (option-named name #f) name words seeds)))))

      ;; The letters of `word` are options, up to one that takes the rest as its argument.
      (define (scan-short word index words seeds)
        (let* ((name (string-ref word index))
               (option (option-named name #f))
               (next (+ index 1)))
          (cond ((= next (string-length word)) (scan-after option name words seeds))
                ((or (option-required-arg? option) (option-optional-arg? option))
                 (scan words (process option name (suffix word next) seeds)))
                (else (scan-short word next words (process option name #f seeds))))))

      ;; An option that ends its word takes the next word only if it needs an argument.
      (define (scan-after option name words seeds)
        (if (and (option-required-arg? option) (pair? words))
            (scan (cdr words) (process option name (car words) seeds))
            (scan words (process option name #f seeds))))

      (check-each 'args-fold string? "a string" arguments)
      (check-each 'args-fold option? "an option" options)
      (check-procedure 'args-fold unrecognized)
      (check-procedure 'args-fold operand-processor)
      (scan arguments seeds))))
