;; A literal is compiled when it is first used, and a bad one says where it goes wrong.
#!mzscheme
(regexp-match #rx"ab[c" "abc")
