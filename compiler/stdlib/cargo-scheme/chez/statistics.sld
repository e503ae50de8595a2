;;; What a computation cost.

(define-library (cargo-scheme chez statistics)
  (export real-time cpu-time statistics make-sstats sstats? sstats-cpu
          sstats-real sstats-bytes sstats-gc-count sstats-gc-cpu sstats-gc-real sstats-gc-bytes
          set-sstats-cpu! set-sstats-real! set-sstats-bytes! set-sstats-gc-count! set-sstats-gc-cpu!
          set-sstats-gc-real! set-sstats-gc-bytes! sstats-difference sstats-print display-statistics
          time)
  (import (cargo-scheme primitives)
          (only (cargo-scheme chez printing) print-length print-level)
          (cargo-scheme chez time)
          (only (cargo-scheme control) parameterize)
          (cargo-scheme format))
  (begin
    ;; In milliseconds since the program started.
    (define (real-time) (quotient (* (current-jiffy) 1000) (jiffies-per-second)))
    (define (cpu-time) (quotient (%thread-nanoseconds) 1000000))

    (define-record-type sstats
      (make-sstats cpu real bytes gc-count gc-cpu gc-real gc-bytes)
      sstats?
      (cpu sstats-cpu set-sstats-cpu!)
      (real sstats-real set-sstats-real!)
      (bytes sstats-bytes set-sstats-bytes!)
      (gc-count sstats-gc-count set-sstats-gc-count!)
      (gc-cpu sstats-gc-cpu set-sstats-gc-cpu!)
      (gc-real sstats-gc-real set-sstats-gc-real!)
      (gc-bytes sstats-gc-bytes set-sstats-gc-bytes!))

    (define (statistics)
      (make-sstats (current-time 'time-thread) (current-time 'time-monotonic)
                   (+ (bytes-allocated) (bytes-deallocated)) (collections)
                   (current-time 'time-collector-cpu) (current-time 'time-collector-real)
                   (bytes-deallocated)))

    (define (sstats-difference later earlier)
      (define (change subtract part) (subtract (part later) (part earlier)))
      (make-sstats (change time-difference sstats-cpu) (change time-difference sstats-real)
                   (change - sstats-bytes) (change - sstats-gc-count)
                   (change time-difference sstats-gc-cpu) (change time-difference sstats-gc-real)
                   (change - sstats-gc-bytes)))

    (define sstats-print
      (case-lambda
        ((costs) (sstats-print costs ((%current-output-port))))
        ((costs port)
         (define collected? (> (sstats-gc-count costs) 0))
         (define (seconds time) (format "~d.~9,'0ds" (time-second time) (time-nanosecond time)))
         (fprintf port "    ~[no~:;~:*~d~] collection~:p~%" (sstats-gc-count costs))
         (fprintf port "~:{    ~a elapsed ~a time~@[, including ~a collecting~]~%~}"
                  `((,(seconds (sstats-cpu costs)) cpu
                     ,(and collected? (seconds (sstats-gc-cpu costs))))
                    (,(seconds (sstats-real costs)) real
                     ,(and collected? (seconds (sstats-gc-real costs))))))
         (fprintf port "    ~d bytes allocated~@[, including ~d bytes reclaimed~]~%"
                  (sstats-bytes costs) (and collected? (sstats-gc-bytes costs))))))

    (define (display-statistics . port)
      (apply sstats-print (statistics) port))

    (define (call-timed form thunk)
      (let* ((before (statistics))
             (result (thunk))
             (costs (sstats-difference (statistics) before)))
        (parameterize ((print-level 3) (print-length 2)) (printf "~s~%" form))
        (sstats-print costs)
        result))

    (define-syntax time
      (syntax-rules ()
        ((_ expression) (call-timed '(time expression) (lambda () expression)))))))
