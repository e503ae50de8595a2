;;; Raising conditions whose messages are formatted, and showing conditions.

(define-library (cargo-scheme chez errors)
  (export errorf assertion-violationf warning warningf display-condition)
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs conditions)
          (only (cargo-scheme checks) wrong-type)
          (only (cargo-scheme chez printing) print-length print-level)
          (only (cargo-scheme control) parameterize raise-continuable)
          (cargo-scheme format))
  (begin
    ;; What a message was made from. `display-condition` makes it again, and abridges the arguments.
    (define-condition-type &formatted &condition make-formatted formatted?
      (control formatted-control)
      (arguments formatted-arguments))

    (define (formatted-condition caller kind who control arguments)
      (unless (or (not who) (symbol? who) (string? who))
        (wrong-type caller "a symbol, a string or #f" who))
      (condition kind
                 (if who (make-who-condition who) (condition))
                 (make-message-condition (formatted caller control arguments))
                 (make-irritants-condition '())
                 (make-formatted control arguments)))

    (define (errorf who control . arguments)
      (raise (formatted-condition 'errorf (make-error) who control arguments)))

    (define (assertion-violationf who control . arguments)
      (raise (formatted-condition 'assertion-violationf (make-assertion-violation) who control
                                  arguments)))

    (define (warning who message . irritants)
      (raise-continuable
       (condition (make-warning)
                  (if who (make-who-condition who) (condition))
                  (make-message-condition message)
                  (make-irritants-condition irritants))))

    (define (warningf who control . arguments)
      (raise-continuable (formatted-condition 'warningf (make-warning) who control arguments)))

    (define (message-of c)
      (if (formatted? c)
          (parameterize ((print-level 3) (print-length 6))
            (formatted 'display-condition (formatted-control c) (formatted-arguments c)))
          (condition-message c)))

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
                         (and (who-condition? c) (condition-who c)) (message-of c))
                (display-details c port))
               (else
                (fprintf port "Exception occurred with condition components:")
                (do ((components (simple-conditions c) (cdr components)) (index 0 (+ index 1)))
                    ((null? components))
                  (fprintf port "~%~3d. ~a" index (component-name (car components)))))))))))
