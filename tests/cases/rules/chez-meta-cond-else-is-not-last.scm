;;; Only the last clause may be an else.

(meta-cond [else 1] [#t 2])
