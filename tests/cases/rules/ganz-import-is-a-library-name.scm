#!ganz
;;; An import is an identifier or an inclusion.

(module letters (import (scheme char)) (export) 'body)
