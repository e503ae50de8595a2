;;; Finding one string in another, in linear time, by the method of Knuth, Morris and Pratt.
;;;
;;; The state of a search is how many characters of the pattern have matched. If the next one does
;;; not, the restart vector has the state to try instead, or -1 if the character can begin no match.

(define-library (cargo-scheme srfi-13 matching)
  (export string-contains string-contains-ci
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme srfi-13 folding) same-but-for-case?))
  (begin
    ;; Programs may bring their own vector, in which an entry that led forward would never end.
    (define (restart who restarts state)
      (let ((earlier (vector-ref restarts state)))
        (if (and (fixnum? earlier) (fx<=? -1 earlier) (fx<? earlier state))
            earlier
            (wrong-type who "a restart vector" restarts))))

    (define (advance who same? pattern offset restarts state c)
      (let retry ((state state))
        (cond ((fx<? state 0) 0)
              ((same? c (string-ref pattern (fx+ offset state))) (fx+ state 1))
              ((fx=? state 0) 0)
              (else (retry (restart who restarts state))))))

    ;; Each entry is the state that a search of the pattern's own tail has reached there.
    (define (restart-vector who same? pattern start end)
      (let ((restarts (make-vector (fx- end start) -1)))
        (do ((index 1 (fx+ index 1)))
            ((fx>=? index (vector-length restarts)) restarts)
          (vector-set! restarts index
                       (advance who same? pattern start restarts
                                (vector-ref restarts (fx- index 1))
                                (string-ref pattern (fx+ start (fx- index 1))))))))

    ;; Minus the index at which the first match ends, or else the state at `end`.
    (define-syntax search
      (syntax-rules ()
        ((_ who same? pattern offset restarts initial s start end)
         (let loop ((index start) (state initial))
           (cond ((fx=? state (vector-length restarts)) (fx- 0 index))
                 ((fx=? index end) state)
                 (else (loop (fx+ index 1)
                             (advance who same? pattern offset restarts state
                                      (string-ref s index)))))))))

    (define-syntax define-contains
      (syntax-rules ()
        ((_ name same?)
         (define/optional (name s pattern (range s start end) (range pattern from to))
           (let ((size (fx- to from)))
             (cond ((fx=? size 0) start)
                   ((fx>? size (fx- end start)) #f)
                   (else
                    (let* ((restarts (restart-vector 'name same? pattern from to))
                           (outcome (search 'name same? pattern from restarts 0 s start end)))
                      (and (fx<? outcome 0) (fx- (fx- 0 outcome) size))))))))))

    (define-contains string-contains eq?)
    (define-contains string-contains-ci same-but-for-case?)

    ;;; The steps, for programs to take

    (define/optional (make-kmp-restart-vector pattern (same? char=?) (range pattern start end))
      (check-procedure 'make-kmp-restart-vector same?)
      (restart-vector 'make-kmp-restart-vector same? pattern start end))

    (define (check-search who same? pattern offset restarts state)
      (check-procedure who same?)
      (unless (vector? restarts) (wrong-type who "a restart vector" restarts))
      (check-count who offset)
      (check-substring who pattern offset (+ offset (vector-length restarts)))
      (unless (and (fixnum? state) (fx<=? 0 state) (fx<? state (vector-length restarts)))
        (wrong-type who "an index into the pattern" state)))

    (define (kmp-step pattern restarts c state same? offset)
      (check-search 'kmp-step same? pattern offset restarts state)
      (check-char 'kmp-step c)
      (advance 'kmp-step same? pattern offset restarts state c))

    (define/optional (string-kmp-partial-search pattern restarts s state
                                                (same? char=?) (offset 0) (range s start end))
      (check-search 'string-kmp-partial-search same? pattern offset restarts state)
      (search 'string-kmp-partial-search same? pattern offset restarts state s start end))))
