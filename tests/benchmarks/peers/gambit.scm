;;; Gambit's part of the prelude, which comes before r6rs.scm.

(declare (standard-bindings) (extended-bindings) (block))

(define-macro (define-native-record name constructor predicate fields)
  `(define-type ,name constructor: ,constructor predicate: ,predicate ,@fields))

(define-macro (let*-values bindings . body)
  (fold-right (lambda (binding inner) `(receive ,@binding ,inner)) `(let () ,@body) bindings))

(define-macro (let-values . rest) `(let*-values ,@rest))

(define (fold-left f seed items) (fold (lambda (item seed) (f seed item)) seed items))
(define (string-upcase text) (string-map char-upcase text))
(define (string-downcase text) (string-map char-downcase text))
(define (get-line port) (read-line port))
(define (get-u8 port) (read-u8 port))
(define (put-string port text) (write-string text port))
(define open-file-input-port open-input-file)
(define call-with-string-output-port call-with-output-string)

(define equal-hash equal?-hash)
(define string-hash string=?-hash)
(define (make-eq-hashtable) (make-table test: eq?))
(define (make-hashtable hash same?) (make-table test: same? hash: hash))
(define (hashtable-ref table key default) (table-ref table key default))
(define (hashtable-set! table key value) (table-set! table key value))
(define (hashtable-delete! table key) (table-set! table key))
(define (hashtable-contains? table key) (not (eq? (table-ref table key table) table)))
(define (hashtable-size table) (table-length table))
(define (hashtable-keys table) (list->vector (map car (table->list table))))

(define (hashtable-update! table key update default)
  (table-set! table key (update (table-ref table key default))))

(define (hashtable-entries table)
  (let ((entries (list->vector (table->list table))))
    (values (vector-map car entries) (vector-map cdr entries))))
