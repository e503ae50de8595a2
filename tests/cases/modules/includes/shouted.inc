(DEFINE (Greeting) '(Hello "World" |Exact|))
