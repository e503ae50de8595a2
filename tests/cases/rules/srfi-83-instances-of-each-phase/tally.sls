(library "tally" "scheme://r6rs"
  (export tally!)
  (define count 0)
  (define (tally!) (set! count (+ count 1)) count))
