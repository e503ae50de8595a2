(define-library (egg) (export) (import (hen)))
