(import (chezscheme) (check))

(load-shared-object #f)

(expect ((foreign-procedure "strtol" (string void* int) long) "-ff" 0 16) -255)
(expect ((foreign-procedure "strtod" (string void*) double) "2.5" 0) 2.5)
(expect ((foreign-procedure "strtof" (string void*) float) "0.5" 0) 0.5)
(expect ((foreign-procedure "strchr" (string char) string) "aλ:b" #\:) ":b")
(expect ((foreign-procedure "strchr" (string char) string) "a" #\:) #f)
(expect ((foreign-procedure "wcslen" (wstring) size_t) "aλ") 2)
(expect ((foreign-procedure "isdigit" (int) boolean) 48) #t)
(expect ((foreign-procedure "abs" (int) int) #xffffffff) 1)
(expect ((foreign-procedure "strtoull" (string void* int) unsigned-64) "ffffffffffffffff" 0 16)
        18446744073709551615)
(expect ((foreign-procedure (foreign-entry "labs") (long) long) -3) 3)
(expect (map foreign-entry? '("strlen" "no_such_entry")) (#t #f))

;; More arguments than there are registers.
(let* ((print (foreign-procedure "snprintf" (u8* size_t string int int int int double int string)
                                 int))
       (bytes (make-bytevector 64))
       (count (print bytes 64 "%d %d %d %d %.1f %d %s" 1 2 3 -4 5.5 6 "seven")))
  (expect (utf8->string (bytevector-truncate! bytes count)) "1 2 3 -4 5.5 6 seven"))

(define c-abs (foreign-procedure "abs" (int) int))
(expect-error (c-abs 1.0))
(expect-error (c-abs (expt 2 32)))
(expect-error ((hidden c-abs) 1 2))
(expect-error ((foreign-procedure "strlen" (string) size_t) 'symbol))
(expect-error (foreign-procedure "no_such_entry" () void))
(expect-error (load-shared-object "libno-such-object.so"))

;;; Memory

(let ((block (foreign-alloc 16)))
  (foreign-set! 'integer-64 block 0 -2)
  (foreign-set! 'float block 8 1.5)
  (expect (map (lambda (type) (foreign-ref type block 0)) '(integer-64 unsigned-64 boolean))
          (-2 18446744073709551614 #t))
  (expect (foreign-ref 'float (+ block 12) -4) 1.5)
  (expect-error (foreign-set! 'unsigned-8 block 0 256))
  (expect-error (foreign-ref 'string block 0))
  (foreign-free block))

(expect-error (foreign-ref 'int 0 0))
(expect-error (foreign-alloc 0))

;;; Callables

(define (sort-bytes! bytes compare)
  (let ((code (foreign-callable (lambda (a b)
                                  (compare (foreign-ref 'unsigned-8 a 0)
                                           (foreign-ref 'unsigned-8 b 0)))
                                (void* void*)
                                int)))
    (dynamic-wind
     (lambda () (lock-object code) (lock-object bytes))
     (lambda ()
       ((foreign-procedure "qsort" (u8* size_t size_t void*) void)
        bytes (bytevector-length bytes) 1 (foreign-callable-entry-point code)))
     (lambda () (unlock-object code) (unlock-object bytes)))
    bytes))

(expect (sort-bytes! (bytevector 3 1 2) (lambda (a b) (collect) (- a b))) #vu8(1 2 3))
(expect (sort-bytes! (bytevector 1 2 3)
                     (lambda (a b) (- (bytevector-u8-ref (sort-bytes! (bytevector 9 b) -) 0) a)))
        #vu8(3 2 1))
(expect (call/cc (lambda (leave) (sort-bytes! (bytevector 2 1) (lambda (a b) (leave 'left))))) left)
(expect-error (sort-bytes! (bytevector 2 1) (lambda (a b) 'no-integer)))

;; Entry points are used again once their code objects are gone.
(expect (do ((count 0 (+ count 1)) (last #f (sort-bytes! (bytevector 2 1) -))) ((= count 600) last))
        #vu8(1 2))

(let* ((code (foreign-callable (lambda (a x b y text) (+ a x b y (string-length text)))
                               (int double long float string)
                               double))
       (address (begin (lock-object code) (foreign-callable-entry-point code))))
  (expect ((foreign-procedure address (int double long float string) double) -1 0.5 4 0.25 "ab")
          5.75)
  (expect (eq? (foreign-callable-code-object address) code) #t))
(report)
