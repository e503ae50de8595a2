(import (rnrs))
(syntax-case #'(a) (...) ((x) 1))
