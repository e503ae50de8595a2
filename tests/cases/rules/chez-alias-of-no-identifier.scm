;;; Both operands of alias are identifiers.

(alias head (car pair))
