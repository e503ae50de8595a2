;;; The parameters that steer an expansion. A script that sets one at its top level sets it for its
;;; expansion too.

(define-library (cargo-scheme settings)
  (export optimize-level debug-level source-directories library-directories)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) make-parameter)
          (only (cargo-scheme lists) for-each map))
  (begin
    ;; Macros may read these. No level turns a check off.
    (define (level-parameter who initial)
      (make-parameter initial
                      (lambda (x)
                        (if (memv x '(0 1 2 3)) x (wrong-type who "a level from 0 to 3" x)))))

    (define optimize-level (level-parameter 'optimize-level 0))
    (define debug-level (level-parameter 'debug-level 1))

    (define source-directories
      (make-parameter '(".")
                      (lambda (directories)
                        (check-list 'source-directories directories)
                        (for-each (lambda (directory) (string-size 'source-directories directory))
                                  directories)
                        (list-copy directories))))

    ;; Gives the directories of sources in a text such as "src::obj:lib".
    (define (parse-path text)
      (let loop ((start 0) (at 0) (is-source? #t))
        (define (colon? index)
          (and (< index (string-length text)) (char=? (string-ref text index) #\:)))
        (define (onto rest)
          (if (and is-source? (< start at)) (cons (substring text start at) rest) rest))
        (cond ((= at (string-length text)) (onto '()))
              ((not (colon? at)) (loop start (+ at 1) is-source?))
              ((colon? (+ at 1)) (onto (loop (+ at 2) (+ at 2) #f)))
              (else (onto (loop (+ at 1) (+ at 1) #t))))))

    ;; Each is (sources . objects).
    (define (directory-pairs given)
      (let ((entries (if (string? given) (parse-path given) given)))
        (check-list 'library-directories entries)
        (map (lambda (entry)
               (let ((both (if (pair? entry) entry (cons entry entry))))
                 (string-size 'library-directories (car both))
                 (string-size 'library-directories (cdr both))
                 (cons (car both) (cdr both))))
             entries)))

    (define library-directories
      (%make-parameter (directory-pairs (%library-directories))
                       (lambda (given)
                         (let ((pairs (directory-pairs given)))
                           (%set-library-directories! (map car pairs))
                           pairs))))))
