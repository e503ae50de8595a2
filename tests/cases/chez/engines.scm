(import (chezscheme) (check))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

;; Gives the results, and whether it took more than one turn.
(define (finish engine ticks)
  (let loop ((engine engine) (turns 1))
    (engine ticks
            (lambda (left . results) (list results (> turns 1)))
            (lambda (rest) (loop rest (+ turns 1))))))

(expect (finish (make-engine (lambda () (fib (hidden 15)))) 50) ((610) #t))
(expect (finish (make-engine (lambda () (fib (hidden 8)))) 1) ((21) #t))
(expect (finish (make-engine (lambda () (values 1 2))) 1000) ((1 2) #f))
(expect (finish (make-engine (lambda () (engine-block) 'on)) 1000) ((on) #t))
(expect (finish (make-engine (lambda () (engine-return 'early) 'late)) 1000) ((early) #f))
(expect-error ((make-engine (lambda () (finish (make-engine list) 10))) 1000 list list))
(expect-error (engine-block))

;; The shortest is the first to end.
(expect (let schedule ((engines (map (lambda (n) (make-engine (lambda () (fib n)))) '(18 8 13))))
          (if (null? engines)
              '()
              ((car engines) 20
                             (lambda (left value) (cons value (schedule (cdr engines))))
                             (lambda (rest) (schedule (append (cdr engines) (list rest)))))))
        (21 233 2584))

;;; The timer

(expect (call/cc (lambda (leave)
                   (parameterize ((timer-interrupt-handler (lambda () (leave 'interrupted))))
                     (set-timer 1000)
                     (let forever () (forever)))))
        interrupted)

(expect (effects (parameterize ((timer-interrupt-handler (lambda () (note 'tick))))
                   (critical-section (set-timer 10) (fib (hidden 12)) (note 'done))
                   (fib (hidden 12))))
        (done tick))

(expect (begin (set-timer 100000) (< 99000 (set-timer 0) 100001)) #t)
(expect (let* ((a (disable-interrupts)) (b (enable-interrupts))) (list a b)) (1 0))
(report)
