(module lamp mzscheme (provide place) (define place 'twin))
