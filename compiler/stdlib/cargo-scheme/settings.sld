;;; The parameters that steer an expansion. A script that sets one at its top level sets it for its
;;; expansion too.

(define-library (cargo-scheme settings)
  (export optimize-level debug-level source-directories)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) make-parameter)
          (only (cargo-scheme lists) for-each))
  (begin
    ;; Macros may read these. No level turns a check off.
    (define (level-parameter who initial)
      (make-parameter initial
                      (lambda (x)
                        (if (memv x '(0 1 2 3)) x (wrong-type who "a level from 0 to 3" x)))))

    (define optimize-level (level-parameter 'optimize-level 0))
    (define debug-level (level-parameter 'debug-level 1))

    (define source-directories
      (make-parameter '(".")
                      (lambda (directories)
                        (check-list 'source-directories directories)
                        (for-each (lambda (directory) (string-size 'source-directories directory))
                                  directories)
                        (list-copy directories))))))
