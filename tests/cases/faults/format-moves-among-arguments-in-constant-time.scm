#!chezscheme
;; A directive that looks back, skips or counts does not walk the arguments, and ~t does not measure
;; a long line again. At these sizes quadratic time would be many minutes.
(import (chezscheme) (check))

(define count 200000)
(define ones (make-list count 1))

(define (size control) (string-length (format control ones)))

(expect (size "~{~a item~:p~}") 1200000)
(expect (size "~{~a~:*~a~}") 400000)
(expect (size "~{~a~*~}") 100000)
(expect (size "~{~@[~a~]~}") 200000)
(expect (size "~{~a~#[~;&~:;,~]~}") 399999)
(expect (size "~{~a~0,4t~}") 800000)

;; A column counts characters, from the last linefeed.
(expect (format "λλ~4ta~%b~a~4tc~6td" "\nλ") "λλ  a\nb\nλ   c d")
(report)
