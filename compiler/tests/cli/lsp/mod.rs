//! The language server, driven over its protocol. Every file here has CRLF line ends, and most have
//! characters that take several bytes, or two units of UTF-16.

mod completion;
mod diagnostics;
mod dialects;
mod editor;
mod expansion;
mod life_cycle;
mod navigation;
mod reading;
mod rename;
mod safety;

const SHAPES: (&str, &str) = (
    "geo/shapes.sld",
    r#"(define-library (geo shapes)
  (export área either (rename unit one) make-dot dot-x)
  (import (scheme base))
  (begin
    ;; The área of a rectangle,
    ;; in 𝕞².
    (define (área width . more) "𝄞" (apply * width more))
    (define unit 1)
    (define-record-type dot (make-dot x) dot? (x dot-x))
    (define-syntax either
      (syntax-rules ()
        ((_ a) a)
        ((_ a b ...) (let ((t a)) (if t (* t unit) (either b ...))))))))
"#,
);

const MAIN: (&str, &str) = (
    "main.scm",
    r#"(import (scheme base) (scheme write) (geo shapes))
(define (show t)
  (write "𝄞𝄞") (write (área t one)))
(show (let ((t 2)) (either #f t)))
"#,
);
