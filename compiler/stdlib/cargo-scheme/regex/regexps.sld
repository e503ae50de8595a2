;;; What a regexp is, and how one is made from an SRE or from Perl's notation.

(define-library (cargo-scheme regex regexps)
  (export regexp rx regexp? valid-sre? string->regexp regexp->sre char-set->sre
          ->regexp regexp-matcher regexp-names)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme extensions regex)
          (cargo-scheme regex cache)
          (only (cargo-scheme srfi-14 char-sets) char-set-type trie-of))
  (begin
    ;; `names` has the name or #f of each submatch from the first. One from text has no `sre`.
    (define-record-type <regexp>
      (new-regexp matcher names sre)
      regexp?
      (matcher regexp-matcher)
      (names regexp-names)
      (sre regexp-sre))

    ;; `outcome` is a matcher, or a message and its irritants.
    (define (make-regexp who outcome sre)
      (if (pair? outcome)
          (apply assertion-violation who outcome)
          (new-regexp outcome (%group-names outcome) (copy-source sre))))

    (define sres (make-cache))
    (define texts (make-cache))

    (define (->regexp who re)
      (if (regexp? re) re (sre->regexp who re)))

    (define (sre->regexp who sre)
      (cached sres sre (lambda (sre) (make-regexp who (%compile-sre sre (char-set-type)) sre))))

    (define (regexp re) (->regexp 'regexp re))

    (define-syntax rx
      (syntax-rules ()
        ((_ sre ...) (regexp `(: sre ...)))))

    (define (valid-sre? x)
      (or (regexp? x) (not (pair? (%compile-sre x (char-set-type))))))

    (define (string->regexp text)
      (string-size 'string->regexp text)
      (cached texts text (lambda (text) (make-regexp 'string->regexp (%compile-perl text) #f))))

    (define (regexp->sre re)
      (let ((re (->regexp 'regexp->sre re)))
        (or (copy-source (regexp-sre re)) (%matcher->sre (regexp-matcher re)))))

    (define (char-set->sre set)
      (%trie->sre (trie-of 'char-set->sre set)))))
