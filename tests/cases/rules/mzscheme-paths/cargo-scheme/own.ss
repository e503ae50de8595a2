(module own mzscheme (provide own) (define own 'mine))
