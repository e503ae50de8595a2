(library (rnrs records syntactic (6))
  (export define-record-type fields immutable mutable nongenerative opaque parent parent-rtd
          protocol record-constructor-descriptor record-type-descriptor sealed)
  (import (cargo-scheme r6rs record-syntax)))
