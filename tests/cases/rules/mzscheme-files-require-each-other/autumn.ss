(module autumn mzscheme (require "spring.ss"))
