;;; Calling C, and being called by it.
;;;
;;;   (load-shared-object "libm.so.6")
;;;   (define cube-root (foreign-procedure "cbrt" (double) double))

(define-library (cargo-scheme chez foreign)
  (export load-shared-object foreign-entry? foreign-entry foreign-address-name remove-foreign-entry
          foreign-procedure foreign-callable foreign-callable-entry-point
          foreign-callable-code-object)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez foreign-syntax)
          (cargo-scheme hashtables)
          (only (rnrs lists) exists))
  (begin
    ;;; Shared objects

    ;; Their handles, the last to be loaded first.
    (define objects '())

    ;; The addresses that have been found, and #f for the names that have been removed.
    (define entries (make-hashtable string-hash string=?))

    (define (load-shared-object name)
      (when name (string-size 'load-shared-object name))
      (let ((handle (%open-shared-object name)))
        (when (string? handle)
          (r6rs:error 'load-shared-object
                      (string-append "cannot load the shared object (" handle ")") name))
        (set! objects (cons handle objects))
        (hashtable-clear! entries)))

    (define (look-up who name)
      (string-size who name)
      (if (hashtable-contains? entries name)
          (hashtable-ref entries name #f)
          (let ((address (exists (lambda (handle) (%shared-entry handle name)) objects)))
            (when address (hashtable-set! entries (string-copy name) address))
            address)))

    (define (entry who name)
      (or (look-up who name)
          (r6rs:error who "no shared object that has been loaded has the entry" name)))

    (define (foreign-entry? name) (and (look-up 'foreign-entry? name) #t))
    (define (foreign-entry name) (entry 'foreign-entry name))

    (define (remove-foreign-entry name)
      (entry 'remove-foreign-entry name)
      (hashtable-set! entries (string-copy name) #f))

    (define (foreign-address-name address)
      (exists (lambda (name) (and (eqv? (hashtable-ref entries name #f) address) name))
              (vector->list (hashtable-keys entries))))

    ;;; Procedures

    (define (procedure-at place parameters result)
      (cond ((string? place)
             (%foreign-procedure (string->symbol place) (entry 'foreign-procedure place)
                                 parameters result))
            ((and (exact-integer? place) (> place 0))
             (%foreign-procedure 'foreign-procedure place parameters result))
            (else (wrong-type 'foreign-procedure "a name or an address" place))))

    (define-syntax foreign-procedure
      (lambda (form) (foreign-form form #'procedure-at)))

    ;;; Callables

    (define-record-type code
      (make-code procedure signature number)
      code?
      (procedure code-procedure)
      (signature code-signature)
      (number code-number))

    ;; By the number of its entry point, a weak pair of each code object.
    (define codes (make-eqv-hashtable))

    (define (code-numbered number)
      (let ((code (car (hashtable-ref codes number '(#f)))))
        (and (code? code) code)))

    (define (dispatch number exchange)
      (let* ((code (or (code-numbered number)
                       (assertion-violation 'foreign-callable
                                            "C has called one that is gone: use lock-object")))
             (signature (code-signature code)))
        (%callable-return! signature exchange
                           (apply (code-procedure code) (%callable-arguments signature exchange)))))

    (define (vacancy start end)
      (cond ((= start end) #f)
            ((code-numbered start) (vacancy (+ start 1) end))
            (else start)))

    (define (callable-of procedure parameters result)
      (check-procedure 'foreign-callable procedure)
      (let*-values (((signature start end) (%callable-signature parameters result))
                    ((number) (or (vacancy start end)
                                  (begin (%collect) (vacancy start end))
                                  (r6rs:error 'foreign-callable "too many exist at once"
                                              (- end start))))
                    ((code) (make-code procedure signature number)))
        (%swap-hook! 'called-from-c dispatch)
        (hashtable-set! codes number (weak-cons code #f))
        code))

    (define-syntax foreign-callable
      (lambda (form) (foreign-form form #'callable-of)))

    (define (foreign-callable-entry-point code)
      (unless (code? code) (wrong-type 'foreign-callable-entry-point "a code object" code))
      (%callable-entry-point (code-number code)))

    (define (foreign-callable-code-object address)
      (or (exists (lambda (number)
                    (and (eqv? (%callable-entry-point number) address) (code-numbered number)))
                  (vector->list (hashtable-keys codes)))
          (wrong-type 'foreign-callable-code-object "the entry point of a callable" address)))))
