;;; After import-only, another import needs the module's name to have been imported.

(let () (import-only (only scheme import)) (import scheme) 'done)
