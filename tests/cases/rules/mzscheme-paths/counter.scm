(module counter mzscheme (provide place) (define place 'twin))
