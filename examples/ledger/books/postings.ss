;;; MzScheme: a structure that every other dialect uses.

(module postings mzscheme
  (provide (struct posting (account amount)))
  (define-struct posting (account amount)))
