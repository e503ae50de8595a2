(module from-chez ()
  (import roll)
  (enrol "chez"))
