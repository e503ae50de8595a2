;;; The names of reports and SRFIs are not for other libraries.

(library "scheme://srfi-999" "scheme://r6rs")
