(module top mzscheme (require "base.ss") (provide total) (define total (+ base 1)))
