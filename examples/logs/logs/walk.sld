;;; Finding the logs.

(define-library (logs walk)
  (export for-each-log)
  (import (scheme base) (srfi 115) (srfi 170))
  (begin
    ;; Such as `access.log`, and `access.log.1` after rotation.
    (define log-name (rx ".log" (? "." (+ numeric)) eos))

    ;; Visits `root` if it is a file, and otherwise each log below it. Links below it are not
    ;; followed, since they may go in a circle.
    (define (for-each-log visit root)
      (define (walk directory)
        (for-each (lambda (name)
                    (let* ((path (string-append directory "/" name))
                           (info (file-info path #f)))
                      (cond ((file-info-directory? info) (walk path))
                            ((and (file-info-regular? info) (regexp-search log-name name))
                             (visit path)))))
                  (directory-files directory)))
      (if (file-info-directory? (file-info root #t)) (walk root) (visit root)))))
