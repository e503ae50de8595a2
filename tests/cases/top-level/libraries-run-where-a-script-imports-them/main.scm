;;; An import runs its library where it stands, or before an earlier form that needs it.

(display "first ")
(import (loud))
(display time-of-day)
(import (early))
(display volume)
