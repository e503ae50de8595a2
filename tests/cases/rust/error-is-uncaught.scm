#!mzscheme
;;; In any dialect, a Rust procedure may call Scheme, and its error is reported at its call.

(require (library (cargo-scheme rust)))
(define-rust twice "|scheme: &mut Scheme, f: Procedure, x: u8| -> Result<u8, Error> {
                        let y: u8 = f.call(scheme, (x,))?;
                        f.call(scheme, (y,))
                    }")
(display (twice add1 1))
(display (twice add1 254))
