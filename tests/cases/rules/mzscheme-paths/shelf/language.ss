(module language mzscheme (provide (all-from mzscheme)))
