(module seed mzscheme (provide seed) (define seed 'planted))
