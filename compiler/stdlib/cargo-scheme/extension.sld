;;; The procedures of the runtime's extensions.

(define-library (cargo-scheme extension)
  (export define-extension)
  (import (only (cargo-scheme primitives)
                ... _ begin define define-syntax quote syntax-rules %extension-procedure))
  (begin
    ;; Only the library (cargo-scheme extensions NAME) may use this for NAME: the compiler links an
    ;; extension to the programs that need that library.
    (define-syntax define-extension
      (syntax-rules ()
        ((_ extension name ...)
         (begin (define name (%extension-procedure 'extension 'name)) ...))))))
