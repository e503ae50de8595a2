;;; The totals of a run, and their JSON.

(define-library (logs summary)
  (export make-summary note-entry! note-malformed! summary->json)
  (import (scheme base) (only (srfi 1) take) (srfi 19) (srfi 69) (only (srfi 132) list-sort)
          (cargo-scheme match) (logs entries))
  (begin
    ;;; A tally counts how often each string has come.

    (define (make-tally) (make-hash-table string=? string-hash))

    (define (count! tally key)
      (hash-table-update!/default tally key (lambda (count) (+ count 1)) 0))

    (define (by-key tally)
      (list-sort (lambda (a b) (string<? (car a) (car b))) (hash-table->alist tally)))

    ;; The sort is stable, so equal counts stay in the order of their keys.
    (define (most-frequent tally limit)
      (take (list-sort (lambda (a b) (> (cdr a) (cdr b))) (by-key tally))
            (min limit (hash-table-size tally))))

    ;;; Summaries

    ;; `span` is the earliest and the latest time, or #f. `malformed` lists places, the last first.
    (define-record-type <summary>
      (new-summary requests bytes span days statuses paths clients malformed)
      summary?
      (requests requests set-requests!)
      (bytes bytes set-bytes!)
      (span span set-span!)
      (days days)
      (statuses statuses)
      (paths paths)
      (clients clients)
      (malformed malformed set-malformed!))

    (define (make-summary)
      (new-summary 0 0 #f (make-tally) (make-tally) (make-tally) (make-tally) '()))

    (define (in-utc time format)
      (date->string (time-utc->date time 0) format))

    (define (widened span time)
      (match span
        (#f (cons time time))
        ((first . last) (cons (if (time<? time first) time first)
                              (if (time>? time last) time last)))))

    (define (note-entry! summary entry)
      (set-requests! summary (+ (requests summary) 1))
      (set-bytes! summary (+ (bytes summary) (entry-size entry)))
      (set-span! summary (widened (span summary) (entry-time entry)))
      (count! (days summary) (in-utc (entry-time entry) "~Y-~m-~d"))
      (count! (statuses summary) (number->string (entry-status entry)))
      (count! (paths summary) (entry-path entry))
      (count! (clients summary) (entry-client entry)))

    (define (note-malformed! summary file line)
      (set-malformed! summary (cons `((file . ,file) (line . ,line)) (malformed summary))))

    ;;; In SRFI 180, an object is an association list keyed by symbols, and an array is a vector.

    (define (counts->object counts)
      (map (match-lambda ((key . count) (cons (string->symbol key) count))) counts))

    (define (span->json span)
      (match span
        (#f 'null)
        ((first . last) `((first . ,(in-utc first "~4")) (last . ,(in-utc last "~4"))))))

    (define (summary->json summary top)
      `((requests . ,(requests summary))
        (bytes . ,(bytes summary))
        (span . ,(span->json (span summary)))
        (days . ,(counts->object (by-key (days summary))))
        (statuses . ,(counts->object (by-key (statuses summary))))
        (paths . ,(counts->object (most-frequent (paths summary) top)))
        (clients . ,(counts->object (most-frequent (clients summary) top)))
        (malformed . ,(list->vector (reverse (malformed summary))))))))
