;;; After import-only, another import needs the keyword to have been imported.

(module clock (hour) (define hour 1))
(module () (import-only clock) (import scheme))
