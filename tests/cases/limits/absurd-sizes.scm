; A size that no machine could hold is refused at once, by whichever procedure is given it.
(import (scheme base) (scheme read) (check)
        (only (rnrs) implementation-restriction-violation? condition-who condition-message
              bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-copy-bit
              bitwise-bit-field bitwise-reverse-bit-field bitwise-rotate-bit-field
              make-eq-hashtable uint-list->bytevector endianness get-bytevector-n get-string-n)
        (only (chezscheme) ash format)
        (only (srfi 1) iota list-tabulate)
        (only (srfi 13) string-pad string-pad-right string-tabulate xsubstring)
        (only (srfi 133) vector-unfold)
        (only (srfi 151) arithmetic-shift bit-field-set bit-field-reverse))

(define huge (hidden (expt 2 50)))

; The refusal does not come from filling the heap first.
(define-syntax expect-refusal
  (syntax-rules ()
    ((_ expression ...)
     (begin
       (expect (guard (problem ((implementation-restriction-violation? problem)
                                (member (condition-message problem)
                                        '("out of memory: the heap has passed its limit"))))
                 expression
                 'accepted)
               #f)
       ...))))

(expect-refusal
 (make-vector (expt 2 50))
 (make-string huge #\a)
 (make-bytevector huge)
 (make-list huge 0)
 (iota huge)
 (list-tabulate huge values)
 (vector-unfold values huge)
 (string-tabulate integer->char huge)
 (string-pad "a" huge)
 (string-pad-right "a" huge)
 (xsubstring "ab" 0 huge)
 (uint-list->bytevector '(1) (endianness big) huge))

(expect-refusal
 (expt 7 (expt 10 12))
 (expt 7 (- (expt 10 30)))
 (expt 2/3 huge)
 (expt 1+2i huge)
 (bitwise-arithmetic-shift 1 huge)
 (bitwise-arithmetic-shift-left -1 (expt 10 30))
 (ash 1 huge)
 (arithmetic-shift 1 huge)
 (bitwise-copy-bit 0 huge 1)
 (bitwise-bit-field -1 0 huge)
 (bitwise-rotate-bit-field 6 0 huge (- huge 5))
 (bitwise-reverse-bit-field huge 2 huge)
 (bit-field-reverse huge 2 huge)
 (bit-field-set 0 0 huge)
 (string->number "#e1e999999999")
 (string->number "#e1e-999999999"))

(expect (guard (problem (#t (condition-who problem))) (iota huge)) iota)
(expect (guard (problem (#t (read-error? problem))) (read (open-input-string "#e1e999999999"))) #t)
(expect-error (read (open-input-string "#1125899906842624(0)")))
(expect-error (format "~1125899906842624a" 1))
(expect-error (format "~1125899906842624%"))
(expect-error (format "~,1125899906842624f" 1.5))
(expect-error (make-vector (expt 10 30)))
(expect-error (iota (expt 10 30)))

; Where the result is small, a huge argument is no obstacle.
(expect (expt -1 (expt 10 30)) 1)
(expect (expt 0 huge) 0)
(expect (expt 2.0 huge) +inf.0)
(expect (bitwise-arithmetic-shift -5 (- huge)) -1)
(expect (bitwise-arithmetic-shift 0 huge) 0)
(expect (bitwise-bit-field 5 0 huge) 5)
(expect (string->number "1e999999999") +inf.0)
(expect (read-string huge (open-input-string "ab")) "ab")
(expect (get-string-n (open-input-string "ab") huge) "ab")
(expect (read-bytevector huge (open-input-bytevector #u8(1))) #u8(1))
(expect (get-bytevector-n (open-input-bytevector #u8(1)) huge) #u8(1))
(expect (and (make-eq-hashtable huge) 'only-a-hint) only-a-hint)
(report)
