(library (srfi :8)
  (export receive)
  (import (only (chezscheme) a-name-that-only-chez-has)))
