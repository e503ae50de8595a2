(library (rnrs records procedural (6))
  (export make-record-constructor-descriptor make-record-type-descriptor record-accessor
          record-constructor record-mutator record-predicate record-type-descriptor?)
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs records)))
