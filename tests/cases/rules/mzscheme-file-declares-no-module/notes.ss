(display "loaded")
