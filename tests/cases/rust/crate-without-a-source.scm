;;; A crate needs a version, a path or a repository.

(import (scheme base) (cargo-scheme rust))
(rust-crate heck (features "unicode"))
