(module spring mzscheme (require-for-syntax "year/summer.ss"))
