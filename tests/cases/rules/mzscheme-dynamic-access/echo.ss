(module echo mzscheme (require "echo.ss"))
