#!ganz
;;; An import identifier may not also come from an inclusion, even if nothing includes the module.

(module well (import) (export fuel) (define fuel 1))
(module tank (import fuel (include-module well)) (export) 'body)
