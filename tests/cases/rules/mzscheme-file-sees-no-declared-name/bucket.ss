(module bucket mzscheme (require well))
