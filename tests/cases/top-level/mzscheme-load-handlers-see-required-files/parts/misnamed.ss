(module other mzscheme)
