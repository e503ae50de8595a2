;;; A clause needs a form after its test.

(meta-cond [#f 1] [#t])
