; Macros can build on module and import: selective imports, named interfaces, late implementations.
(import (check))

(define-syntax take
  (syntax-rules ()
    ((_ source old new)
     (module (new) (module (held) (import source) (alias held old)) (alias new held)))))
(expect (let () (take scheme car first) (take scheme list car) (car (first '(1)))) (1))

(define-syntax within
  (syntax-rules () ((_ source name) (let () (import-only source) name))))
(module left (side) (define side 'left))
(module right (side) (define side 'right))
(expect (list (within left side) (within right side)) (left right))

(define-syntax (shape form)
  (syntax-case form ()
    ((_ name definition ...)
     (with-implicit (name area) #'(module name (area) definition ...)))))
(shape square (define side 3) (define area (* side side)))
(expect (within square area) 9)

(module promised (later) (define later #f))
(module () (import promised) (set! later 'kept))
(expect (within promised later) kept)

(meta define-record-type setting (fields value))
(meta define width (make-setting 80))
(define-syntax (columns form) (setting-value width))
(expect (columns) 80)
(report)
