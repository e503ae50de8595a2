;;; Respells each line of standard input in the naming styles of several languages, with the crate heck.
;;;
;;;     echo "parse HTTP response" | cargo scheme run main.scm -- python java

(import (scheme base) (scheme process-context) (scheme write) (cargo-scheme rust))

(rust-crate heck "0.5")

(define-rust snake "|words: String| heck::AsSnakeCase(words).to_string()")
(define-rust camel "|words: String| heck::AsLowerCamelCase(words).to_string()")
(define-rust pascal "|words: String| heck::AsUpperCamelCase(words).to_string()")
(define-rust kebab "|words: String| heck::AsKebabCase(words).to_string()")

(define styles `(("c#" . ,pascal) ("java" . ,camel) ("python" . ,snake) ("scheme" . ,kebab)))

(define (style-of language)
  (or (assoc language styles) (error "no style is known for" language)))

(define chosen
  (if (null? (cdr (command-line))) styles (map style-of (cdr (command-line)))))

(do ((line (read-line) (read-line)))
    ((eof-object? line))
  (for-each (lambda (style)
              (for-each display (list (car style) ": " ((cdr style) line) "\n")))
            chosen))
