;;; The procedures on lists. A short list shows the cost of a call, and a long one that of an item.

(import (chezscheme) (timing))

(define (key n)
  (string->symbol (format "key-~a" n)))

(define (tree depth)
  (if (= depth 0) (list 1 'a (string #\b)) (list (tree (- depth 1)) (tree (- depth 1)))))

(inputs (fifty 50)
        (cell (list #f))
        (short (list 1 2 3))
        (long (iota 100))
        (shuffled (map (lambda (n) (mod (* n 37) 101)) long))
        (rows (make-list 10 (iota 10))))

;;; Building and walking

(idiom "cons" (i) (cons i short))
(idiom "list and cons*" (i) (cons* i fifty (list i fifty i)))
(idiom "cadr and caddr" (i) (+ (cadr short) (caddr short)))
(idiom "set-car!" (i) (set-car! cell long))
(idiom "length, 3" (i) (length short))
(idiom "length, 100" (i) (length long))
(idiom "list?, 3" (i) (list? short))
(idiom "list?, 100" (i) (list? long))
(idiom "append, 3" (i) (append short long))
(idiom "append, 100" (i) (append long short))
(idiom "append, 4 lists" (i) (append short short short short))
(idiom "apply append" (i) (apply append rows))
(idiom "append!" (i) (append! (list i i i) short))
(idiom "reverse, 3" (i) (reverse short))
(idiom "reverse, 100" (i) (reverse long))
(idiom "list-tail and list-ref" (i) (list-ref (list-tail long fifty) 20))
(idiom "list-head" (i) (list-head long fifty))
(idiom "last-pair" (i) (last-pair long))
(idiom "list-copy" (i) (list-copy long))
(idiom "iota" (i) (iota fifty))
(idiom "make-list" (i) (make-list fifty i))

;;; With a procedure

(inputs (double (lambda (n) (* n 2))) (total 0))

(idiom "map, 3" (i) (map (lambda (n) (+ n i)) short))
(idiom "map, 100" (i) (map (lambda (n) (+ n i)) long))
(idiom "map, unknown procedure" (i) (map double long))
(idiom "map, 2 lists" (i) (map + long shuffled))
(idiom "map, 3 lists" (i) (map (lambda (a b c) (+ a (* b c))) long shuffled long))
(idiom "apply map list" (i) (apply map list (cdr rows)))
(idiom "for-each" (i) (for-each (lambda (n) (set! total n)) long))
(idiom "for-each, 2 lists" (i) (for-each (lambda (a b) (set! total (+ a b))) long shuffled))
(idiom "filter" (i) (filter even? long))
(idiom "remp" (i) (remp (lambda (n) (< n fifty)) long))
(idiom "partition" (i) (let-values (((in out) (partition odd? long))) in))
(idiom "fold-left" (i) (fold-left + i long))
(idiom "fold-left, 2 lists" (i) (fold-left (lambda (sum a b) (+ sum (* a b))) 0 long shuffled))
(idiom "fold-right" (i) (fold-right cons short long))
(idiom "exists" (i) (exists (lambda (n) (> n fifty)) long))
(idiom "for-all" (i) (for-all number? long))
(idiom "andmap, 2 lists" (i) (andmap = long long))
(idiom "find" (i) (find (lambda (n) (= n fifty)) long))
(idiom "sort, 3" (i) (sort > short))
(idiom "list-sort, 100" (i) (list-sort < shuffled))

;;; Searching. Each finds the sixteenth item.

(inputs (symbols (map key (iota 20)))
        (strings (map symbol->string symbols))
        (by-symbol (map list symbols))
        (by-number (map list long))
        (by-string (map list strings))
        (by-list (map list by-symbol))
        (fifteen 15)
        (a-symbol (key 15))
        (a-string (string-copy "key-15"))
        (a-list (list a-symbol)))

(idiom "memq" (i) (memq a-symbol symbols))
(idiom "memv" (i) (memv fifteen long))
(idiom "member, symbols" (i) (member a-symbol symbols))
(idiom "member, strings" (i) (member a-string strings))
(idiom "memp" (i) (memp (lambda (n) (= n fifteen)) long))
(idiom "assq" (i) (assq a-symbol by-symbol))
(idiom "assv" (i) (assv fifteen by-number))
(idiom "assoc, symbols" (i) (assoc a-symbol by-symbol))
(idiom "assoc, strings" (i) (assoc a-string by-string))
(idiom "assoc, lists" (i) (assoc a-list by-list))
(idiom "assp" (i) (assp (lambda (n) (= n fifteen)) by-number))
(idiom "remq" (i) (remq a-symbol symbols))
(idiom "remove" (i) (remove a-string strings))

;;; Comparing

(inputs (short-copy (list-copy short)) (a-tree (tree 6)) (its-twin (tree 6)))

(idiom "eqv?" (i) (eqv? a-symbol fifteen))
(idiom "equal?, atoms" (i) (equal? a-symbol fifteen))
(idiom "equal?, 3" (i) (equal? short short-copy))
(idiom "equal?, trees" (i) (equal? a-tree its-twin))
