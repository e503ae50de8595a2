;;; Times small loops. A file of idioms takes the least milliseconds for which each is to run, and
;;; then words, to run only the idioms whose names hold one. It prints a line for each: the name, a
;;; tab, and the nanoseconds of a turn.

(library (timing)
  (export idiom inputs)
  (import (chezscheme))

  ;; The loop is written out at each use, so that a turn pays for no call but the idiom's own.
  (define-syntax idiom
    (syntax-rules ()
      ((_ name (i) expression)
       (report name
               (lambda (turns kept)
                 (do ((i 0 (fx+ i 1)))
                     ((fx= i turns))
                   (set-box! kept expression)))))))

  ;; Defines variables that are assigned, so that a compiler knows neither their values nor their
  ;; types, and has to read them at each turn.
  (define-syntax inputs
    (syntax-rules ()
      ((_ (name value) ...)
       (begin (begin (define name #f) (set! name (conceal value))) ...))))

  (define (conceal value)
    (and (pair? (command-line)) value))

  (define arguments (command-line-arguments))
  (define words (if (null? arguments) '() (cdr arguments)))

  (define least-nanoseconds
    (* 1000000
       (cond ((null? arguments) 20)
             ((string->number (car arguments)))
             (else (error 'timing "expected milliseconds" (car arguments))))))

  ;; A loop that a compiler has seen through would otherwise be doubled for ever.
  (define most-turns (expt 2 32))

  (define kept (conceal (box #f)))

  (define (holds? text word)
    (let try ((start 0) (end (string-length word)))
      (and (<= end (string-length text))
           (or (string=? (substring text start end) word)
               (try (+ start 1) (+ end 1))))))

  (define (cpu-nanoseconds)
    (let ((now (current-time 'time-process)))
      (+ (* (time-second now) 1000000000) (time-nanosecond now))))

  ;; One long collection among a few turns must not pass for a slow idiom.
  (define (long-enough? spent spent-before)
    (and (>= spent least-nanoseconds) (>= (* 4 spent-before) least-nanoseconds)))

  (define (report name loop)
    (when (or (null? words) (exists (lambda (word) (holds? name word)) words))
      ;; What is done only once, such as filling a table on first use, is not to be timed.
      (loop 1 kept)
      (let double ((turns 1) (spent-before 0))
        (let ((start (cpu-nanoseconds)))
          (loop turns kept)
          (let ((spent (- (cpu-nanoseconds) start)))
            (if (or (long-enough? spent spent-before) (= turns most-turns))
                (printf "~a\t~,2f\n" name (inexact (/ spent turns)))
                (double (* turns 2) spent)))))
      (flush-output-port))))
