;;; CHICKEN's part of the prelude, which comes before r6rs.scm. Its hashtables are an extension
;;; that is installed apart, so the programs that need them are left out.

(import (chicken bitwise) (chicken file) (chicken flonum) (chicken io) (chicken port) (chicken sort)
        (only (chicken process-context) argv) srfi-4)

(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . parameters) body ...)
     (define-syntax name
       (er-macro-transformer
        (lambda (form rename compare) (apply (lambda parameters body ...) (cdr form))))))))

;; The prelude takes the name of CHICKEN's own form, so this goes straight to its checked structures.
(define-macro (define-native-record name constructor predicate fields)
  (define (procedures field slot)
    (let ((check `(##sys#check-structure record ',name)))
      `(begin
         (define (,(cadr field) record) ,check (##sys#slot record ,slot))
         ,@(map (lambda (setter)
                  `(define (,setter record value) ,check (##sys#setslot record ,slot value)))
                (cddr field)))))
  `(begin
     (define (,constructor ,@(map car fields)) (##sys#make-structure ',name ,@(map car fields)))
     (define (,predicate object) (##sys#structure? object ',name))
     ,@(let each ((fields fields) (slot 1))
         (if (null? fields)
             '()
             (cons (procedures (car fields) slot) (each (cdr fields) (+ slot 1)))))))

(define command-line argv)
(define (exact x) (inexact->exact x))
(define (inexact x) (exact->inexact x))
(define (fl+ a b) (fp+ a b))
(define (fl- a b) (fp- a b))
(define (fl* a b) (fp* a b))
(define (fl/ a b) (fp/ a b))
(define (flmax a b) (fpmax a b))
(define (flsqrt x) (fpsqrt x))

(define (cons* a b rest) (cons a (cons b rest)))
(define (fold-left f seed items) (foldl f seed items))
(define (fold-right f seed items) (foldr f seed items))
(define (list-sort less? items) (sort items less?))
(define (vector-sort less? items) (sort items less?))
(define (vector-sort! less? items) (sort! items less?))
(define (string-for-each f text) (for-each f (string->list text)))
(define (string-upcase text) (list->string (map char-upcase (string->list text))))
(define (string-downcase text) (list->string (map char-downcase (string->list text))))

(define (make-bytevector size fill) (make-u8vector size fill))
(define (bytevector-length bytes) (u8vector-length bytes))
(define (bytevector-u8-ref bytes index) (u8vector-ref bytes index))
(define (bytevector-u8-set! bytes index byte) (u8vector-set! bytes index byte))

(define (get-line port) (read-line port))
(define (get-u8 port) (read-byte port))
(define (put-string port text) (write-string text #f port))
(define open-file-input-port open-input-file)
(define call-with-string-output-port call-with-output-string)

(define (call-with-port port receiver)
  (let ((result (receiver port)))
    (close-input-port port)
    result))
