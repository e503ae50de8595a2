(import (chezscheme) (check))

(define-syntax shown
  (syntax-rules ()
    ((_ (setting ...) x) (parameterize (setting ...) (format "~s" x)))))

(define ring (let ((items (list 1 2))) (set-cdr! (cdr items) items) items))

(expect (shown ((print-length 2)) '(1 2 3)) "(1 2 ...)")
(expect (shown ((print-length 2)) '(1 2 . 3)) "(1 2 . 3)")
(expect (shown ((print-length 0)) '(1)) "(...)")
(expect (shown ((print-length 2)) '#(1 2 3)) "#(1 2 ...)")
(expect (shown ((print-length 2)) '#vu8(1 2 3)) "#vu8(1 2 ...)")
(expect (shown ((print-level 1)) '(1 (2) #(3) () "s")) "(1 (...) #(...) () \"s\")")
(expect (shown ((print-level 0)) '(1)) "(...)")
(expect (shown ((print-length 3) (print-level 2)) ring) "(1 2 1 ...)")
(expect (shown ((print-radix 16)) 255) "#xFF")
(expect (shown ((print-radix 8)) '(-8 1/9)) "(#o-10 #o1/11)")
(expect (shown ((print-radix 36)) 35) "#36rZ")
(expect (shown ((print-vector-length #t)) '#(a b b b)) "#4(a b)")
(expect (shown () (fxvector 1 -2)) "#vfx(1 -2)")
(expect (equal? (read (open-input-string "#vfx(1 2)")) (fxvector 1 2)) #t)
(expect (fxvector-ref '#vfx(4 5) 1) 5)
(expect (map (lambda (text) (read (open-input-string text)))
             '("#36rZ" "#3(a b)" "#2vu8(7)" "#\\101" "#\\bel" "\"\\101\""))
        (35 #(a b b) #vu8(7 7) #\A #\alarm "A"))
(expect (gensym? (read (open-input-string "#:a"))) #t)
(expect-error (read (open-input-string "#1(a b)")))
(expect-error (print-radix 37))
(expect-error (print-length -1))

(expect (parameterize ((print-length 2) (print-level 2))
          (with-output-to-string (lambda () (pretty-print '((a (b)) c d)))))
        "((a (...)) c ...)\n")

;;; Writers of records

(define-record-type point (fields x (mutable y)))
(define-record-type spot (parent point))

(record-writer (record-type-descriptor point)
  (lambda (p port write-part)
    (display "<" port)
    (write-part (point-y p) port)
    (display ">" port)))

(expect (shown () (list 1 (make-point 0 "s") 2)) "(1 <\"s\"> 2)")
(expect (format "~a" (vector (make-point 0 "s"))) "#(<s>)")
(expect (shown () (make-spot 0 (make-point 0 1))) "<<1>>")
(expect (with-output-to-string (lambda () (pretty-print (list (make-point 0 'y))))) "(<y>)\n")
(expect (procedure? (record-writer (record-type-descriptor spot))) #t)

;; A writer may leave, and the printing is not taken up again.
(define-record-type trap)
(expect (call/cc (lambda (leave)
                   (record-writer (record-type-descriptor trap) (lambda ignored (leave 'left)))
                   (shown () (list (make-trap)))))
        left)

(expect (with-output-to-string
         (lambda () (display-condition (guard (c (#t c)) (errorf 'f "~s" (iota 7))))))
        "Exception in f: (0 1 2 3 4 5 ...)")

;; A seed gives Chez Scheme's numbers.
(expect (map (lambda (limit) (random-seed 7) (random limit)) (list 1000000 1.0 (expt 2 59)))
        (468144 0.056512181820644436 538467610405891236))

(expect (parameterize ((gensym-prefix "v") (gensym-count 7)) (symbol->string (gensym))) "v7")
(expect (parameterize ((case-sensitive #f)) (read (open-input-string "Ab"))) ab)
(expect (list (char-name #\space) (char-name 'tab) (char-name #\a)) (space #\tab #f))
(report)
