;;; SRFI 38: reading and writing shared structure, in the notation that R7RS took over.

(define-library (cargo-scheme srfi 38)
  (export write-with-shared-structure (rename write-with-shared-structure write/ss)
          (rename read read-with-shared-structure) (rename read read/ss))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme hashtables) make-eq-hashtable hashtable-ref hashtable-set!))
  (begin
    ;; The SRFI labels these too, and `write-shared` does not.
    (define (flat? x)
      (or (and (string? x) (fx>? (string-length x) 0))
          (and (bytevector? x) (fx>? (bytevector-length x) 0))))

    (define (location? x)
      (or (pair? x) (box? x) (flat? x) (and (vector? x) (fx>? (vector-length x) 0))))

    ;; Marks each location in `root` as `once` or `repeated`, and says if a flat one is repeated.
    (define (mark! root marks)
      (let visit ((x root) (found? #f))
        (cond ((not (location? x)) found?)
              ((hashtable-ref marks x #f)
               (hashtable-set! marks x 'repeated)
               (or found? (flat? x)))
              (else
               (hashtable-set! marks x 'once)
               (cond ((pair? x) (visit (cdr x) (visit (car x) found?)))
                     ((box? x) (visit (unbox x) found?))
                     ((vector? x) (visit (vector->list x) found?))
                     (else found?))))))

    ;; A label takes the place of the mark `repeated` once it has been written.
    (define (write-marked root marks port)
      (define labels 0)
      (define (mark-of x) (hashtable-ref marks x 'once))
      (define (write-label label suffix)
        (write-string (string-append "#" (number->string label) suffix) port))

      (define (write-items opening items)
        (write-string opening port)
        (let loop ((items items))
          (write-part (car items))
          (let ((rest (cdr items)))
            (cond ((null? rest))
                  ((and (pair? rest) (eq? (mark-of rest) 'once))
                   (write-char #\space port)
                   (loop rest))
                  (else (write-string " . " port) (write-part rest)))))
        (write-char #\) port))

      (define (write-contents x)
        (cond ((not (location? x)) (write x port))
              ((pair? x) (write-items "(" x))
              ((vector? x) (write-items "#(" (vector->list x)))
              ((box? x) (write-string "#&" port) (write-part (unbox x)))
              (else (write x port))))

      (define (write-part x)
        (case (mark-of x)
          ((once) (write-contents x))
          ((repeated)
           (hashtable-set! marks x labels)
           (write-label labels "=")
           (set! labels (+ labels 1))
           (write-contents x))
          (else (write-label (mark-of x) "#"))))

      (write-part root))

    ;; The SRFI allows a third argument, and gives it no meaning.
    (define write-with-shared-structure
      (case-lambda
        ((x) (write-with-shared-structure x ((%current-output-port))))
        ((x port)
         (unless (and (output-port? port) (textual-port? port))
           (wrong-type 'write-with-shared-structure "a textual output port" port))
         (let ((marks (make-eq-hashtable)))
           (if (mark! x marks) (write-marked x marks port) (write-shared x port))))
        ((x port ignored) (write-with-shared-structure x port))))))
