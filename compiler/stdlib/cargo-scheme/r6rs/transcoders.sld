;;; R6RS's codecs and transcoders, and the forms that name the modes of a port.

(define-library (cargo-scheme r6rs transcoders)
  (export latin-1-codec utf-8-codec utf-16-codec buffer-mode eol-style error-handling-mode
          make-transcoder native-transcoder port-transcoder
          transcoder-codec transcoder-eol-style transcoder-error-handling-mode
          check-maybe-transcoder codec-named transcoder?)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme lists) map)
          (cargo-scheme r6rs record-syntax))
  (begin
    ;; Defines a form that quotes one of the symbols, and a predicate for them if it is named.
    (define-syntax define-symbols
      (syntax-rules ()
        ((_ keyword message symbols is?)
         (begin (define-symbols keyword message symbols)
                (define (is? x) (memq x 'symbols))))
        ((_ keyword message symbols)
         (define-syntax keyword
           (lambda (form)
             (syntax-case form ()
               ((_ name)
                (if (memq (syntax->datum #'name) 'symbols)
                    #''name
                    (syntax-violation #f message form #'name)))))))))

    (define-symbols buffer-mode "a buffer mode is none, line or block"
      (none line block))
    (define-symbols eol-style "an end-of-line style is lf, cr, crlf, nel, crnel, ls or none"
      (lf cr crlf nel crnel ls none) eol-style?)
    (define-symbols error-handling-mode "an error-handling mode is ignore, raise or replace"
      (ignore raise replace) handling-mode?)

    ;;; Codecs

    (define-record-type codec
      (sealed #t)
      (opaque #t)
      (fields name))

    (define codecs
      (map (lambda (name) (cons name (make-codec name)))
           '(latin-1 utf-8 utf-16 utf-16-little utf-16be utf-16le)))

    (define (codec-named name) (cdr (assq name codecs)))

    (define (latin-1-codec) (codec-named 'latin-1))
    (define (utf-8-codec) (codec-named 'utf-8))
    (define (utf-16-codec) (codec-named 'utf-16))

    ;;; Transcoders

    ;; The primitives look for `translation` in the first field.
    (define-record-type (transcoder new-transcoder transcoder?)
      (sealed #t)
      (opaque #t)
      (fields translation codec eol-style error-handling-mode))

    ;; Each is made once, so a port need only remember the parts of its own.
    (define transcoders '())

    (define (transcoder-of codec style mode)
      (let find ((known transcoders))
        (cond ((null? known)
               (let ((new (new-transcoder (%transcoder (codec-name codec) style mode)
                                          codec style mode)))
                 (set! transcoders (cons new transcoders))
                 new))
              ((and (eq? (transcoder-codec (car known)) codec)
                    (eq? (transcoder-eol-style (car known)) style)
                    (eq? (transcoder-error-handling-mode (car known)) mode))
               (car known))
              (else (find (cdr known))))))

    (define make-transcoder
      (case-lambda
        ((codec) (make-transcoder codec (native-eol-style) 'replace))
        ((codec style) (make-transcoder codec style 'replace))
        ((codec style mode)
         (unless (codec? codec) (wrong-type 'make-transcoder "a codec" codec))
         (unless (eol-style? style) (wrong-type 'make-transcoder "an end-of-line style" style))
         (unless (handling-mode? mode) (wrong-type 'make-transcoder "an error-handling mode" mode))
         (transcoder-of codec style mode))))

    ;; What the current ports, and those of `open-input-file` and its like, do with text.
    (define (native-transcoder)
      (transcoder-of (utf-8-codec) 'none 'replace))

    (define (port-transcoder port)
      (unless (port? port) (wrong-type 'port-transcoder "a port" port))
      (let ((parts (%port-transcoder port)))
        (and parts (apply transcoder-of (codec-named (car parts)) (cdr parts)))))

    (define (check-maybe-transcoder who x)
      (unless (or (not x) (transcoder? x)) (wrong-type who "a transcoder or #f" x)))))
