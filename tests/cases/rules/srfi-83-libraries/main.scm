;;; The library form: its body, its import and export sets, and its paths.

(library "scheme://example.org/app/main" "scheme://r6rs"
  (export)
  (import (check)
          (only "shapes" area)
          (add-prefix (except "shapes" area) shape:))
  (export (rename (sides edges)))
  (import (rename (add-prefix "scheme://example.org/lib/paint" p:) (p:coat layer))
          (only "tiny" greeting)
          (add-prefix (only "scheme://r5rs" cadr) r5:))

  ;; Import sets select and rename; a name that they leave out is free for a definition.
  (define shape:area 'mine)
  (expect (list (area 3) shape:corners shape:area) (9 4 mine))
  (expect (r5:cadr '(1 2)) 2)

  ;; One binding may be exported under two names, and an import under another.
  (expect (eq? shape:perimeter shape:girth) #t)
  (expect (shape:first '(1 2)) 1)

  ;; Paths are relative to the importer's, as URIs are.
  (expect layer (brush primer roller ladder "thin coat"))

  ;; Another library may be the language.
  (expect greeting (hello))

  ;; The language's names may be defined.
  (define (reverse l) 'own)
  (expect (reverse '(1 2)) own)

  ;; Definitions and expressions mix, come out of begin and of macros, and run in order.
  (define-syntax define-both
    (syntax-rules () ((_ a b e) (begin (define a e) (set! sides (+ sides 1)) (define b sides)))))
  (define sides 3)
  (begin (define-both before after sides))
  (expect (list before after) (3 4))

  ;; A macro serves the expressions and right-hand sides before its definition.
  (define early (thrice 2))
  (expect (thrice early) 18)
  (define-syntax thrice (syntax-rules () ((_ e) (* 3 e))))

  ;; An exported macro reaches exports, imports, and what is listed for it, link by link.
  (define (scale n) 'mine)
  (expect (let ((* +)) (shape:enlarged 2)) 400)

  (report))
