(library (rnrs unicode (6))
  (export char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-downcase
          char-foldcase char-general-category char-lower-case? char-title-case? char-titlecase
          char-upcase char-upper-case? char-whitespace? string-ci=? string-ci<? string-ci>?
          string-ci<=? string-ci>=? string-downcase string-foldcase string-titlecase string-upcase
          string-normalize-nfc string-normalize-nfd string-normalize-nfkc string-normalize-nfkd
          (rename (r6rs:char-numeric? char-numeric?)))
  (import (cargo-scheme primitives)))
