;;; From regular expressions to a deterministic automaton, by derivatives. It runs only at expand time.
;;;
;;; An expression is #t (the empty text), #f (nothing), (range low high), (seq a b), (or a …) or (* a).

(library (automata)
  (export parse automaton)
  (import (rnrs) (only (srfi 1) append-map delete-duplicates list-index))

  (define (seq a b)
    (cond ((not (and a b)) #f) ((eq? a #t) b) ((eq? b #t) a) (else `(seq ,a ,b))))

  (define (any-of choices)
    (define (alternatives e) (if (and (pair? e) (eq? (car e) 'or)) (cdr e) (list e)))
    (let ([choices (delete-duplicates (append-map alternatives (remq #f choices)))])
      (cond ((null? choices) #f) ((null? (cdr choices)) (car choices)) (else `(or ,@choices)))))

  ;; The notation of users also has strings, longer sequences, + and ?.
  (define (parse e)
    (if (string? e)
        (fold-right (lambda (c rest) (seq `(range ,c ,c) rest)) #t (string->list e))
        (case (car e)
          [(range) e]
          [(seq) (fold-right seq #t (map parse (cdr e)))]
          [(or) (any-of (map parse (cdr e)))]
          [(*) `(* ,(parse (cadr e)))]
          [(+) (parse `(seq ,(cadr e) (* ,(cadr e))))]
          [(?) (parse `(or "" ,(cadr e)))]
          [else (syntax-violation #f "not a regular expression" e)])))

  (define (matches-empty? e)
    (if (boolean? e)
        e
        (case (car e)
          [(range) #f]
          [(seq) (for-all matches-empty? (cdr e))]
          [(or) (exists matches-empty? (cdr e))]
          [(*) #t])))

  ;; What `e` still has to match after the character `c`.
  (define (after c e)
    (and (pair? e)
         (case (car e)
           [(range) (char<=? (cadr e) c (caddr e))]
           [(seq) (any-of (list (seq (after c (cadr e)) (caddr e))
                                (and (matches-empty? (cadr e)) (after c (caddr e)))))]
           [(or) (any-of (map (lambda (choice) (after c choice)) (cdr e)))]
           [(*) (seq (after c (cadr e)) e)])))

  (define ascii (do ([n 127 (- n 1)] [all '() (cons (integer->char n) all)]) [(< n 0) all]))

  ;; The states, the start first. Each is the index of the first expression that it accepts, or #f,
  ;; and then for each state that it leads to, that one's index and the characters that lead there.
  (define (automaton expressions)
    (let explore ([known (list expressions)] [done '()])
      (if (= (length done) (length known))
          (reverse done)
          (let* ([state (list-ref known (length done))]
                 [next (lambda (c) (map (lambda (e) (after c e)) state))]
                 [targets (delete-duplicates (filter (lambda (it) (exists values it)) (map next ascii)))]
                 [known (delete-duplicates (append known targets))]
                 [edge (lambda (target)
                         (cons (list-index (lambda (it) (equal? it target)) known)
                               (filter (lambda (c) (equal? (next c) target)) ascii)))])
            (explore known (cons (cons (list-index matches-empty? state) (map edge targets)) done)))))))
