(library (rnrs io ports (6))
  (export binary-port? call-with-bytevector-output-port call-with-port call-with-string-output-port
          close-port current-error-port current-input-port current-output-port eof-object
          eof-object? flush-output-port get-bytevector-n get-bytevector-n! get-char get-datum
          get-line get-string-all get-string-n get-u8 input-port? lookahead-char lookahead-u8
          open-string-output-port output-port? port-eof? port? put-bytevector put-char put-datum
          put-string put-u8 textual-port? &i/o make-i/o-error i/o-error? &i/o-read
          make-i/o-read-error i/o-read-error? &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position &i/o-filename make-i/o-filename-error i/o-filename-error?
          i/o-error-filename &i/o-file-protection make-i/o-file-protection-error
          i/o-file-protection-error? &i/o-file-is-read-only make-i/o-file-is-read-only-error
          i/o-file-is-read-only-error? &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error? &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error? &i/o-port make-i/o-port-error i/o-port-error?
          i/o-error-port
          file-options buffer-mode buffer-mode? latin-1-codec utf-8-codec utf-16-codec eol-style
          native-eol-style error-handling-mode make-transcoder native-transcoder transcoder-codec
          transcoder-eol-style transcoder-error-handling-mode bytevector->string string->bytevector
          port-transcoder transcoded-port port-has-port-position? port-position
          port-has-set-port-position!? set-port-position! open-file-input-port open-file-output-port
          open-file-input/output-port open-bytevector-output-port standard-input-port
          standard-output-port standard-error-port output-port-buffer-mode get-bytevector-some
          get-bytevector-all get-string-n! make-custom-binary-input-port
          make-custom-textual-input-port make-custom-binary-output-port
          make-custom-textual-output-port make-custom-binary-input/output-port
          make-custom-textual-input/output-port &i/o-decoding make-i/o-decoding-error
          i/o-decoding-error? &i/o-encoding make-i/o-encoding-error i/o-encoding-error?
          i/o-encoding-error-char open-bytevector-input-port
          (rename (open-input-string open-string-input-port)))
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs custom-ports)
          (cargo-scheme r6rs file-ports)
          (cargo-scheme r6rs io-conditions)
          (cargo-scheme ports)
          (cargo-scheme r6rs ports)
          (cargo-scheme r6rs transcoders)))
