;;; Prices an order in a spreadsheet, changes one cell, and prices it again.

(import (scheme base) (scheme write) (sheet cells) (sheet syntax) (sheet table))

(define-sheet order
  ((A1 "Item")     (B1 "Count")      (C1 "Price") (D1 "Amount"))
  ((A2 "Bolts")    (B2 120)          (C2 #e0.35)  (D2 (* B2 C2)))
  ((A3 "Hinges")   (B3 8)            (C3 #e4.25)  (D3 (* B3 C3)))
  ((A4 "Planks")   (B4 6)            (C4 #e12.80) (D4 (* B4 C4)))
  ((A5 "Subtotal") (B5 (+ B2 B3 B4)) (C5 "")      (D5 (+ D2 D3 D4)))
  ((A6 "Discount") (B6 "")           (C6 "")      (D6 (if (> D5 200) (/ D5 -10) 0)))
  ((A7 "Total")    (B7 "")           (C7 "")      (D7 (+ D5 D6))))

(print-table (sheet-values order))

(display "\nWith 15 planks:\n\n")
(sheet-set! order 'B4 (lambda () 15))
(print-table (sheet-values order))

(display "\nWith as many planks as the total:\n\n")
(sheet-set! order 'B4 (lambda () (sheet-ref order 'D7)))
(guard (problem ((circular-reference? problem)
                 (display "circular reference: ")
                 (display (circular-reference-path problem))
                 (newline)))
  (print-table (sheet-values order)))
