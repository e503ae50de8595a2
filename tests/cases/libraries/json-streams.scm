; Events, folds, lines and sequences, on ports, custom ports, generators and accumulators.
(import (scheme base)
        (scheme file)
        (scheme process-context)
        (only (rnrs) make-custom-textual-input-port make-custom-textual-output-port)
        (check)
        (srfi 158)
        (srfi 180))

(define text "{\"a\": [1, 2.5, \"x\\ny\"], \"é\": {}, \"c\": null} rest")

;; It gives one character at a time, and notes each.
(define (trickle text)
  (let ((next (string->generator text)))
    (make-custom-textual-input-port
     "trickle"
     (lambda (buffer start count)
       (let ((c (next)))
         (if (eof-object? c) 0 (begin (string-set! buffer start (note c)) 1))))
     #f #f #f)))

(expect (map (lambda (open) (json-read (open text)))
             (list open-input-string trickle string->generator))
        (((a . #(1 2.5 "x\ny")) (é) (c . null))
         ((a . #(1 2.5 "x\ny")) (é) (c . null))
         ((a . #(1 2.5 "x\ny")) (é) (c . null))))

; Nothing after the value is taken, or even asked for.
(expect (let ((in (open-input-string text))) (json-read in) (read-line in)) " rest")
(expect (let ((in (open-input-string "12,3"))) (json-read in) (read-line in)) ",3")
(expect (effects (json-read (trickle "[1] 2"))) (#\[ #\1 #\]))
(expect (let ((next (string->generator "true1"))) (json-read next) (next)) #\1)
(expect (parameterize ((current-input-port (open-input-string "\xFEFF;7"))) (json-read)) 7)

(expect (generator->list (json-generator (string->generator text)))
        (object-start "a" array-start 1 2.5 "x\ny" array-end "é" object-start object-end "c" null
                      object-end))
(expect (generator->list (json-generator (open-input-string "1 2"))) (1))
(expect (json-fold cons (lambda (seed) '(array)) reverse (lambda (seed) '(object)) reverse '(top)
                   (open-input-string "[1, {\"k\": []}] 2"))
        ((array 1 (object "k" (array))) top))

(define (outcomes next)
  (generator->list (lambda () (guard (e ((json-error? e) (json-error-reason e))) (next)))))

(expect (outcomes (json-lines-read (string->generator "1\r\n\n[2]\n{oops}\n3")))
        (1 #(2) "expected a key in double quotes, or `}` but found `o` at line 4, column 2" 3))
(expect (outcomes (json-sequence-read
                   (open-input-string "\x1e;1\n\x1e;{\"cut\x1e;\x1e;23\x1e;[true]\n\x1e;[")))
        (1 #(#t)))

;;; Writing

(define (accumulated . events)
  (let ((take (json-accumulator (string-accumulator))))
    (guard (e ((json-error? e) (json-error-reason e)))
      (for-each take events)
      (take (eof-object)))))

(expect (accumulated 'object-start "a" 'array-start 1 'null 'array-end "b" "\"" 'object-end)
        "{\"a\":[1,null],\"b\":\"\\\"\"}")
(expect (accumulated 'array-start 'object-end) "this does not close what is open")
(expect (accumulated 'object-start 1) "a key must be a string")
(expect (accumulated 'object-start "a" 'object-end) "a key lacks its value")
(expect (accumulated 'array-start '#(1)) "an array or an object must be given as events")
(expect (accumulated 'array-start) "the text is not complete")
(expect (accumulated 1 2) "the text is complete already")
(expect (let ((take (string-accumulator)))
          (json-write '((|a b| . #(-0.0 1e21 "\x1;\x7f;é"))) take)
          (take (eof-object)))
        "{\"a b\":[-0.0,1.0e21,\"\\u0001\x7f;é\"]}")
(expect (effects (let ((out (make-custom-textual-output-port
                             "notes"
                             (lambda (text start count)
                               (note (string-copy text start (+ start count)))
                               count)
                             #f #f #f)))
                   (json-write '#(1 2) out)
                   (flush-output-port out)))
        ("[1,2]"))

; A file is read in blocks, with collections in between.
(define file (string-append (get-environment-variable "TMPDIR") "/large.json"))
(define large
  (vector-map (lambda (n)
                `((id . ,n) (text . ,(make-string (modulo n 50) #\λ)) (more . #(,(/ n 8.0)))))
              (generator->vector (make-iota-generator 20000))))
(call-with-output-file file (lambda (out) (json-write large out)))
(expect (equal? (call-with-input-file file json-read) large) #t)

(report)
