;;; A library names its language before its body.

(library "main" (export) (import))
