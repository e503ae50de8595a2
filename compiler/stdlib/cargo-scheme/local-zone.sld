;;; The local time zone. It is UTC in a program that is built without the extension for zones.

(define-library (cargo-scheme local-zone)
  (export local-zone local-date)
  (import (cargo-scheme primitives) (cargo-scheme calendar) (cargo-scheme extensions zones))
  (begin
    ;; The database answers for the years up to 9999, either way. The calendar repeats after 400
    ;; years, and so do a zone's last rules; its first offset holds for all earlier times.
    (define (within-database seconds)
      (let ((far 200000000000) (cycle (* 146097 86400)))
        (if (> seconds far)
            (+ (- far cycle) (modulo (- seconds far) cycle))
            (max seconds (- far)))))

    (define (local-zone seconds)
      (if (%has-extension? 'zones)
          (apply make-zone (%zone-at (within-database seconds)))
          utc))

    ;; The date at which local clocks show these fields. If they do so twice, it is the first. If
    ;; they skip them, it is as much later as they skip.
    (define (local-date nanosecond second minute hour day month year)
      (define (in-zone zone) (new-date nanosecond second minute hour day month year zone))
      (if (%has-extension? 'zones)
          ;; A leap second is in the zone of the minute that it ends.
          (let* ((shown (- (date->seconds (in-zone utc)) (max 0 (- second 59))))
                 (offset (%offset-when-clocks-show (within-database shown)))
                 (zone (local-zone (- shown offset))))
            (if (= (zone-offset zone) offset)
                (in-zone zone)
                (date-at (- shown offset) nanosecond zone)))
          (in-zone utc)))))
