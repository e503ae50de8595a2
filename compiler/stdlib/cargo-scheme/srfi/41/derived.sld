;;; SRFI 41: what is built on the primitives of streams.

(define-library (cargo-scheme srfi 41 derived)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda
          define-stream list->stream port->stream stream stream->list stream-append stream-concat
          stream-constant stream-drop stream-drop-while stream-filter stream-fold stream-for-each
          stream-from stream-iterate stream-length stream-let stream-map stream-match stream-of
          stream-range stream-ref stream-reverse stream-scan stream-take stream-take-while
          stream-unfold stream-unfolds stream-zip)
  (import (cargo-scheme primitives)
          (only (scheme base) call-with-values current-input-port for-each map)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme srfi-41 streams))
  (include "syntax.scm" "procedures.scm"))
