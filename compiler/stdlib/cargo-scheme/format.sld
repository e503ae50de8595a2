;;; Formatted output, with the directives ~a ~s ~c ~d ~b ~o ~x ~% ~n and ~~.

(define-library (cargo-scheme format)
  (export format printf fprintf errorf)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; How to write an argument, for a directive that takes one.
    (define (writer directive)
      (define (in-radix radix)
        (lambda (n port) (display (if (number? n) (number->string n radix) n) port)))
      (case directive
        ((#\a #\d) display)
        ((#\s) write)
        ((#\c) write-char)
        ((#\b) (in-radix 2))
        ((#\o) (in-radix 8))
        ((#\x) (lambda (n port)
                 (display (if (number? n) (string-upcase (number->string n 16)) n) port)))
        (else #f)))

    (define (write-formatted who port control arguments)
      (define (refuse message) (assertion-violation who message control))
      (unless (string? control) (wrong-type who "a control string" control))
      (let loop ((chars (string->list control)) (arguments arguments))
        (cond ((null? chars)
               (unless (null? arguments) (refuse "too many arguments for")))
              ((not (char=? (car chars) #\~))
               (write-char (car chars) port)
               (loop (cdr chars) arguments))
              ((null? (cdr chars)) (refuse "a tilde ends"))
              ((assv (char-downcase (cadr chars)) '((#\% . #\newline) (#\n . #\newline) (#\~ . #\~)))
               => (lambda (entry)
                    (write-char (cdr entry) port)
                    (loop (cddr chars) arguments)))
              ((writer (char-downcase (cadr chars)))
               => (lambda (write-argument)
                    (when (null? arguments) (refuse "too few arguments for"))
                    (write-argument (car arguments) port)
                    (loop (cddr chars) (cdr arguments))))
              (else (refuse "an unsupported directive in")))))

    (define (formatted who control arguments)
      (let ((port (open-output-string)))
        (write-formatted who port control arguments)
        (get-output-string port)))

    (define (fprintf port control . arguments)
      (write-formatted 'fprintf port control arguments))

    (define (printf control . arguments)
      (write-formatted 'printf ((%current-output-port)) control arguments))

    ;; Before the control string may stand a port, #t for the current one, or #f for a string.
    (define (format first . rest)
      (cond ((or (string? first) (null? rest)) (formatted 'format first rest))
            ((not first) (formatted 'format (car rest) (cdr rest)))
            ((eq? first #t) (apply printf rest))
            (else (write-formatted 'format first (car rest) (cdr rest)))))

    (define (errorf who control . arguments)
      (r6rs:error who (formatted 'errorf control arguments)))))
