#!mzscheme
;;; A cycle goes by the last declaration of each module, through every phase.

(module rock mzscheme)
(module paper mzscheme)
(module scissors mzscheme (require paper))
(module paper mzscheme (require-for-syntax rock))
(module rock mzscheme (require scissors))
