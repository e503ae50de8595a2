(display "inner\n")
