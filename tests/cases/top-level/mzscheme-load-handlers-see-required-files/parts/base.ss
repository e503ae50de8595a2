(module base mzscheme (provide base) (define base 41))
