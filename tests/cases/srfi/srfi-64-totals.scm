;; A suite of several outermost groups must see the failures of all, when it asks at its end.
(import (scheme base) (scheme write) (srfi 64))
(test-runner-factory test-runner-null)
(test-group "first" (test-assert #f) (test-assert #t))
(test-group "second" (test-assert #t))
(write (list (test-runner-fail-count (test-runner-get))
             (test-runner-pass-count (test-runner-current))))
