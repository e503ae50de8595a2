;;; Raising conditions whose messages are formatted, and showing conditions.

(define-library (cargo-scheme chez errors)
  (export errorf assertion-violationf warning warningf display-condition)
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs conditions)
          (only (cargo-scheme control) raise-continuable)
          (cargo-scheme format))
  (begin
    (define (errorf who control . arguments)
      (r6rs:error who (formatted 'errorf control arguments)))

    (define (assertion-violationf who control . arguments)
      (assertion-violation who (formatted 'assertion-violationf control arguments)))

    (define (warning who message . irritants)
      (raise-continuable
       (condition (make-warning)
                  (if who (make-who-condition who) (condition))
                  (make-message-condition message)
                  (make-irritants-condition irritants))))

    (define (warningf who control . arguments)
      (warning who (formatted 'warningf control arguments)))

    (define (component-name component)
      (record-type-name (%record-type-of component)))

    ;; The messages of built-in procedures end in a word that leads on to their irritants.
    (define (leads-on? message)
      (let loop ((start (string-length message)))
        (if (and (> start 0) (char-alphabetic? (string-ref message (- start 1))))
            (loop (- start 1))
            (memq (string->symbol (string-copy message start)) '(got for from in of)))))

    (define (display-details c port)
      (let ((irritants (if (irritants-condition? c) (condition-irritants c) '())))
        (cond ((syntax-violation? c)
               (let ((subform (syntax-violation-subform c)))
                 (when subform (fprintf port " ~s in" (syntax->datum subform)))
                 (fprintf port " ~s" (syntax->datum (syntax-violation-form c)))))
              ((not (pair? irritants)))
              ((and (string? (condition-message c)) (leads-on? (condition-message c)))
               (fprintf port "~{ ~s~}" irritants))
              ((null? (cdr irritants)) (fprintf port " with irritant ~s" (car irritants)))
              (else (fprintf port " with irritants ~s" irritants)))))

    (define display-condition
      (case-lambda
        ((c) (display-condition c ((%current-output-port))))
        ((c port)
         (cond ((not (condition? c))
                (fprintf port "Exception occurred with non-condition value ~s" c))
               ((message-condition? c)
                (fprintf port "~:[Exception~;Warning~]~@[ in ~a~]: ~a" (warning? c)
                         (and (who-condition? c) (condition-who c)) (condition-message c))
                (display-details c port))
               (else
                (fprintf port "Exception occurred with condition components:")
                (do ((components (simple-conditions c) (cdr components)) (index 0 (+ index 1)))
                    ((null? components))
                  (fprintf port "~%~3d. ~a" index (component-name (car components)))))))))))
