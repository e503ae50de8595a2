#!ganz
;;; The names for a macro stand in an indirect-export form.

(module alarm (import) (export (ring bell)) (define bell 1) (define ring 2))
