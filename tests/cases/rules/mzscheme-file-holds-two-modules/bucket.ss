(module bucket mzscheme)
(module handle mzscheme)
