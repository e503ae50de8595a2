;;; The command line, and the entries that it selects.

(define-library (logs options)
  (export parse-options settings-roots settings-top selects? usage-error? usage-error-message)
  (import (scheme base) (scheme process-context) (srfi 19) (srfi 37) (cargo-scheme regex)
          (logs entries))
  (begin
    (define usage "\
usage: logs [OPTION]... [PATH]...
Summarises the .log files under each PATH, or under the current directory.

  -s, --since DAY      only requests from this day on, as in 2024-03-10 (UTC)
  -b, --before DAY     only requests before this day
  -p, --path PATTERN   only paths that this regular expression matches
  -e, --errors         only responses with a status of 400 or more
  -n, --top COUNT      list so many paths and clients, and not 3
  -h, --help           print this
")

    (define-record-type <usage-error>
      (make-usage-error message)
      usage-error?
      (message usage-error-message))

    (define (refuse . words)
      (raise (make-usage-error (apply string-append words))))

    ;; An entry is selected if all the `tests` hold of it.
    (define-record-type <settings>
      (make-settings roots tests top)
      settings?
      (roots settings-roots)
      (tests settings-tests)
      (top settings-top))

    (define (selects? settings entry)
      (let loop ((tests (settings-tests settings)))
        (or (null? tests) (and ((car tests) entry) (loop (cdr tests))))))

    ;;; Arguments

    (define (spelling name)
      (if (char? name) (string #\- name) (string-append "--" name)))

    ;; What `parse` makes of the argument of an option. It raises or gives #f for one that is unfit.
    (define (parse-argument name argument expected parse)
      (or (and argument (guard (problem ((error-object? problem) #f)) (parse argument)))
          (refuse (spelling name) " needs " expected)))

    (define (day-argument name argument)
      (parse-argument name argument "a day such as 2024-03-10"
                      (lambda (text)
                        (date->time-utc (string->date (string-append text " Z") "~Y-~m-~d ~z")))))

    (define (count-argument name argument)
      (parse-argument name argument "a count"
                      (lambda (text)
                        (and (regexp-matches? '(+ (/ "09")) text) (string->number text)))))

    ;;; Options. The seeds of the fold are the fields of the settings.

    (define (test-option names takes-argument? make-test)
      (option names takes-argument? #f
              (lambda (option name argument roots tests top)
                (values roots (cons (make-test name argument) tests) top))))

    (define (time-option names compare)
      (test-option names #t
                   (lambda (name argument)
                     (let ((midnight (day-argument name argument)))
                       (lambda (entry) (compare (entry-time entry) midnight))))))

    (define options
      (list (time-option '(#\s "since") time>=?)
            (time-option '(#\b "before") time<?)
            (test-option '(#\p "path") #t
                         (lambda (name argument)
                           (let ((pattern (parse-argument name argument "a regular expression"
                                                          string->regexp)))
                             (lambda (entry) (regexp-search pattern (entry-path entry))))))
            (test-option '(#\e "errors") #f
                         (lambda (name argument)
                           (lambda (entry) (>= (entry-status entry) 400))))
            (option '(#\n "top") #t #f
                    (lambda (option name argument roots tests top)
                      (values roots tests (count-argument name argument))))
            (option '(#\h "help") #f #f
                    (lambda arguments
                      (write-string usage)
                      (exit)))))

    (define (parse-options arguments)
      (let-values (((roots tests top)
                    (args-fold arguments options
                               (lambda (option name . rest) (refuse "no option " (spelling name)))
                               (lambda (root roots tests top) (values (cons root roots) tests top))
                               '() '() 3)))
        (make-settings (if (null? roots) '(".") (reverse roots)) tests top)))))
