; Only a dialect that allows it may assign what a Chez module exports.
(import (scheme base) (dial))
(set! level 2)
