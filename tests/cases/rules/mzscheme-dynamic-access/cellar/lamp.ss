(module lamp mzscheme (provide place) (define place 'cellar))
