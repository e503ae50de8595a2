#!chez7
;;; Where version 7 differs from today's Chez Scheme, and that each file keeps its own rules.

(import (check))

(module metals (tin lead) (define tin 50) (define lead 82))
(expect (let () (import (rename metals (sn tin))) (list sn lead)) (50 82))
(expect (let () (import (alias metals (pb lead))) (list pb lead)) (82 82))

(define-syntax middle (syntax-rules () [(keyword a _ c) '_]))
(expect (middle 1 2 3) 2)
(expect (syntax-case '(4 5) () [(_ b) (datum (b _))]) (5 4))

(import today)
(expect (third 1 2 3) (_ 3))
(expect head-of-pair 1)

;; A top-level module lists what its macros reach, to any depth; a local one need not.
(module tickets ((ticket (next issued)))
  (define issued 0)
  (define-syntax next (identifier-syntax (begin (set! issued (+ issued 1)) issued)))
  (define-syntax ticket (identifier-syntax (list 'number next))))
(import tickets)
(expect (list ticket ticket) ((number 1) (number 2)))
(expect (let ()
          (module (motto) (define text "onward") (define-syntax motto (identifier-syntax text)))
          motto)
        "onward")

;; The module's own code needs no list, and neither do imports and the parts of a record type.
(module parcels (parcel make-parcel (weigh parcel-mass) heaviest)
  (import metals)
  (define limit 20)
  (define-record-type parcel (fields mass))
  (define-syntax weigh (syntax-rules () [(_ p) (+ tin (parcel-mass p))]))
  (define-syntax most (identifier-syntax limit))
  (define (heaviest) most))
(import parcels)
(define-record-type crate (parent parcel))
(expect (list (weigh (make-crate 1)) (heaviest)) (51 20))

(report)
