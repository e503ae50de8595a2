;;; SRFI 26: partial application.

(define-library (cargo-scheme srfi 26)
  (export cut cute)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax cut
      (syntax-rules ()
        ((_ operator operand ...) (specialise late () () () operator operand ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ operator operand ...) (specialise early () () () operator operand ...))))

    ;; Moves each part into `call`. A slot adds a parameter, and an expression that is evaluated
    ;; early adds a binding around the procedure.
    (define-syntax specialise
      (syntax-rules (<> <...> early late)
        ((_ time bindings parameters call)
         (let bindings (lambda parameters call)))
        ((_ time bindings (parameter ...) (operator operand ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply operator operand ... rest))))
        ((_ time bindings parameters call <...> . parts)
         (syntax-error "`<...>` may only be the last operand of `cut` or `cute`"))
        ((_ time bindings (parameter ...) (done ...) <> . parts)
         (specialise time bindings (parameter ... slot) (done ... slot) . parts))
        ((_ early (binding ...) parameters (done ...) expression . parts)
         (specialise early (binding ... (value expression)) parameters (done ... value) . parts))
        ((_ late bindings parameters (done ...) expression . parts)
         (specialise late bindings parameters (done ... expression) . parts))))))
