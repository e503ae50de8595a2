;;; SRFI 117: queues based on lists.

(define-library (cargo-scheme srfi 117)
  (export make-list-queue list-queue list-queue-copy list-queue-unfold list-queue-unfold-right
          list-queue? list-queue-empty?
          list-queue-front list-queue-back list-queue-list list-queue-first-last
          list-queue-add-front! list-queue-add-back! list-queue-remove-front!
          list-queue-remove-back! list-queue-remove-all! list-queue-set-list!
          list-queue-append list-queue-append! list-queue-concatenate
          list-queue-map list-queue-map! list-queue-for-each)
  (import (scheme base) (scheme case-lambda) (cargo-scheme checks) (cargo-scheme optionals))
  (begin
    ;; In an empty queue, both fields hold the empty list.
    (define-record-type <list-queue>
      (new-queue first last)
      list-queue?
      (first first-pair set-first-pair!)
      (last last-pair set-last-pair!))

    (define (check-queue who x)
      (unless (list-queue? x) (wrong-type who "a list queue" x)))

    (define (check-not-empty who x)
      (unless (and (list-queue? x) (pair? (first-pair x)))
        (wrong-type who "a list queue that is not empty" x)))

    ;; The program can get at the list, and may have spoilt it.
    (define (elements who queue)
      (check-queue who queue)
      (check-list who (first-pair queue))
      (first-pair queue))

    (define (find-last who items)
      (walk-list who items (pair next) (if (null? (cdr pair)) pair (next)) '()))

    ;; To check that `last` belongs to the list would take linear time. The list may have grown
    ;; beyond it, through another queue.
    (define (checked-last who items last)
      (unless (or (pair? items) (null? items)) (wrong-type who "a proper list" items))
      (if (if (null? items) (null? last) (pair? last))
          (find-last who last)
          (wrong-type who "the last pair of the list" last)))

    (define (set-ends! queue first last)
      (set-first-pair! queue first)
      (set-last-pair! queue last))

    (define (attach! queue first last)
      (if (null? (first-pair queue))
          (set-first-pair! queue first)
          (set-cdr! (last-pair queue) first))
      (set-last-pair! queue last))

    ;;; Constructors

    (define (queue-of who items)
      (new-queue items (find-last who items)))

    (define make-list-queue
      (case-lambda
        ((items) (queue-of 'make-list-queue items))
        ((items last) (new-queue items (checked-last 'make-list-queue items last)))))

    (define (list-queue . items)
      (queue-of 'list-queue items))

    (define (list-queue-copy queue)
      (concatenate 'list-queue-copy (list queue)))

    ;; The element of the last seed is added first.
    (define (unfold-into! who add! stop? element-of next seed queue)
      (check-procedure who stop?)
      (check-procedure who element-of)
      (check-procedure who next)
      (check-queue who queue)
      (let loop ((seed seed) (items '()))
        (if (stop? seed)
            (for-each (lambda (x) (add! queue x)) items)
            (let ((x (element-of seed)))
              (loop (next seed) (cons x items)))))
      queue)

    (define/optional (list-queue-unfold stop? element-of next seed (queue (list-queue)))
      (unfold-into! 'list-queue-unfold list-queue-add-front! stop? element-of next seed queue))

    (define/optional (list-queue-unfold-right stop? element-of next seed (queue (list-queue)))
      (unfold-into! 'list-queue-unfold-right list-queue-add-back! stop? element-of next seed queue))

    ;;; Accessors

    (define (list-queue-empty? queue)
      (check-queue 'list-queue-empty? queue)
      (null? (first-pair queue)))

    (define (list-queue-front queue)
      (check-not-empty 'list-queue-front queue)
      (car (first-pair queue)))

    (define (list-queue-back queue)
      (check-not-empty 'list-queue-back queue)
      (car (last-pair queue)))

    (define (list-queue-list queue)
      (check-queue 'list-queue-list queue)
      (first-pair queue))

    (define (list-queue-first-last queue)
      (check-queue 'list-queue-first-last queue)
      (values (first-pair queue) (last-pair queue)))

    ;;; Mutators

    (define (list-queue-add-front! queue x)
      (check-queue 'list-queue-add-front! queue)
      (let ((pair (cons x (first-pair queue))))
        (when (null? (cdr pair)) (set-last-pair! queue pair))
        (set-first-pair! queue pair)))

    (define (list-queue-add-back! queue x)
      (check-queue 'list-queue-add-back! queue)
      (let ((pair (list x)))
        (attach! queue pair pair)))

    (define (list-queue-remove-front! queue)
      (check-not-empty 'list-queue-remove-front! queue)
      (let ((pair (first-pair queue)))
        (when (null? (cdr pair)) (set-last-pair! queue '()))
        (set-first-pair! queue (cdr pair))
        (car pair)))

    (define (list-queue-remove-back! queue)
      (check-not-empty 'list-queue-remove-back! queue)
      (let ((first (first-pair queue)) (last (last-pair queue)))
        (if (eq? first last)
            (set-ends! queue '() '())
            (walk-list 'list-queue-remove-back! first (pair next)
              (if (eq? (cdr pair) last)
                  (begin (set-cdr! pair '())
                         (set-last-pair! queue pair))
                  (next))
              (wrong-type 'list-queue-remove-back! "a list queue that has its last pair" queue)))
        (car last)))

    (define (list-queue-remove-all! queue)
      (check-queue 'list-queue-remove-all! queue)
      (let ((items (first-pair queue)))
        (set-ends! queue '() '())
        items))

    (define list-queue-set-list!
      (case-lambda
        ((queue items)
         (check-queue 'list-queue-set-list! queue)
         (set-ends! queue items (find-last 'list-queue-set-list! items)))
        ((queue items last)
         (check-queue 'list-queue-set-list! queue)
         (set-ends! queue items (checked-last 'list-queue-set-list! items last)))))

    ;;; Whole queues

    (define (concatenate who queues)
      (check-list who queues)
      (let ((result (list-queue)))
        (for-each (lambda (queue)
                    (for-each (lambda (x) (list-queue-add-back! result x)) (elements who queue)))
                  queues)
        result))

    (define (list-queue-append . queues)
      (concatenate 'list-queue-append queues))

    (define (list-queue-concatenate queues)
      (concatenate 'list-queue-concatenate queues))

    ;; It empties each queue into the first, so one that is given twice makes no cycle.
    (define (list-queue-append! . queues)
      (for-each (lambda (queue) (check-queue 'list-queue-append! queue)) queues)
      (let ((result (if (null? queues) (list-queue) (car queues))))
        (for-each (lambda (queue)
                    (let ((first (first-pair queue)) (last (last-pair queue)))
                      (set-ends! queue '() '())
                      (when (pair? first) (attach! result first last))))
                  queues)
        result))

    (define (list-queue-map f queue)
      (check-procedure 'list-queue-map f)
      (queue-of 'list-queue-map (map f (elements 'list-queue-map queue))))

    (define (list-queue-map! f queue)
      (check-procedure 'list-queue-map! f)
      (do ((pair (elements 'list-queue-map! queue) (cdr pair))) ((null? pair))
        (set-car! pair (f (car pair)))))

    (define (list-queue-for-each visit queue)
      (check-procedure 'list-queue-for-each visit)
      (do ((pair (elements 'list-queue-for-each queue) (cdr pair))) ((null? pair))
        (visit (car pair))))))
