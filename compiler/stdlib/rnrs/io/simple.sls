(library (rnrs io simple (6))
  (export call-with-input-file close-input-port close-output-port current-error-port
          current-input-port current-output-port display eof-object eof-object? input-port? newline
          open-input-file output-port? peek-char read read-char with-input-from-file write
          write-char &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error? &i/o-invalid-position
          make-i/o-invalid-position-error i/o-invalid-position-error? i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          (rename (r6rs:call-with-output-file call-with-output-file)
                  (r6rs:open-output-file open-output-file)
                  (r6rs:with-output-to-file with-output-to-file)))
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs io-conditions)
          (cargo-scheme ports)
          (cargo-scheme r6rs ports)))
