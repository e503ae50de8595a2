;;; `cargo test` and `cargo scheme test` run each .scm file in this directory.

(import (scheme base) (srfi 64) (greeting))

(test-begin "greeting")
(test-equal "greets by name" "Hello, Ada!" (greet "Ada"))
(test-end "greeting")
