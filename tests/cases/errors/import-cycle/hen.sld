(define-library (hen) (export) (import (egg)))
