;; A program that reads standard input as bytes gets them all.
(import (scheme base) (scheme write))
(write (read-bytevector 9))
(newline)
