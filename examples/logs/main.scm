;;; Summarises the access logs of web servers as JSON.
;;;
;;;     cargo scheme run main.scm -- --since 2024-03-10 --path '^/api/' samples

(import (scheme base) (scheme process-context) (srfi 180)
        (logs entries) (logs options) (logs summary) (logs walk))

(define (complain . words)
  (for-each (lambda (word) (write-string word (current-error-port))) (cons "logs: " words))
  (newline (current-error-port)))

(define (summarise settings)
  (let ((summary (make-summary)))
    (define (note! file line entry)
      (cond ((not entry) (note-malformed! summary file line))
            ((selects? settings entry) (note-entry! summary entry))))
    (for-each (lambda (root)
                (for-each-log (lambda (file) (for-each-entry note! file)) root))
              (settings-roots settings))
    (summary->json summary (settings-top settings))))

(guard (problem ((usage-error? problem)
                 (complain (usage-error-message problem) "; see --help")
                 (exit 2))
                ((file-error? problem)
                 (complain (car (error-object-irritants problem)) ": "
                           (error-object-message problem))
                 (exit 1)))
  (json-write (summarise (parse-options (cdr (command-line)))))
  (newline))
