;;; Which inspector controls each module. The expander writes the calls, and names a module by a
;;; fixnum.

(define-library (cargo-scheme mzscheme code-inspectors)
  (export current-code-inspector take-control! controls? check-control check-access)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme hashtables)
          (only (cargo-scheme control) make-parameter)
          (only (cargo-scheme mzscheme struct-types) current-inspector inspector? superior?))
  (begin
    (define first-inspector (current-inspector))

    (define current-code-inspector
      (make-parameter first-inspector
                      (lambda (x)
                        (if (inspector? x)
                            x
                            (wrong-type 'current-code-inspector "an inspector" x)))))

    ;; The inspector under which each module was declared, unless that was the first.
    (define declarers (make-eqv-hashtable))

    (define (take-control! module name)
      (hashtable-set! declarers module (current-code-inspector)))

    (define (controls? module name)
      (let ((declarer (hashtable-ref declarers module first-inspector)))
        (or (eq? (current-code-inspector) declarer) (superior? (current-code-inspector) declarer))))

    (define (check-control module name)
      (unless (controls? module name)
        (assertion-violation 'module "the current code inspector does not control the module"
                             name)))

    (define (check-access module name)
      (unless (controls? module name)
        (syntax-violation name "the current code inspector refuses this protected export" #f)))))
