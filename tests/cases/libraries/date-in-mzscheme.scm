; MzScheme's dates are in the local zone.
(module date-in-mzscheme mzscheme
  (let ((date (seconds->date 1626350400)))
    (write (list (date-hour date) (date-year-day date) (date-dst? date)
                 (date-time-zone-offset date)))
    (newline)))
