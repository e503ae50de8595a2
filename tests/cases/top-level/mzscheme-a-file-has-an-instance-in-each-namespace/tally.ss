(module tally mzscheme
  (provide next! uses)
  (define count 0)
  (define step 1)
  (define (next!) (set! count (+ count step)) count)
  (define-for-syntax seen 0)
  (define-syntax (uses form) (set! seen (add1 seen)) seen))
