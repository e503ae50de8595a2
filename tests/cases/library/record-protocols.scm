;; Chains of protocols, made by the syntactic layer, the procedural one, and both.
(import (rnrs) (check))

(define-record-type thing (fields id))
(define-record-type place
  (parent thing)
  (fields x y)
  (protocol (lambda (above) (lambda (x y) ((above (note 'place)) x y)))))
(define-record-type landmark
  (parent place)
  (protocol (lambda (above) (case-lambda (() ((above 0 0))) ((x) ((above x x)))))))
(define-record-type tower
  (parent landmark)
  (fields height)
  (protocol (lambda (above) (lambda (height . where) ((apply above where) (note height))))))

(define (parts tower)
  (list (thing-id tower) (place-x tower) (place-y tower) (tower-height tower)))

(expect (list (parts (make-tower 30)) (parts (make-tower 40 2))) ((place 0 0 30) (place 2 2 40)))
(expect (effects (make-tower 30)) (30 place))
(expect (parts ((record-constructor (record-constructor-descriptor tower)) 50 1)) (place 1 1 50))
(expect (list (tower? (make-landmark)) (place-y (make-landmark 4))) (#f 4))
(expect-error (make-tower 30 1 2))

;; The protocol of a base type sees the whole record.
(define-record-type logged
  (fields tag)
  (protocol (lambda (new) (lambda () (note (new 'seen))))))
(define-record-type entry
  (parent logged)
  (fields text)
  (protocol (lambda (above) (lambda (text) ((above) text)))))
(expect (map entry-text (effects (make-entry "hello"))) ("hello"))

;; Below `parent-rtd`, the layout is known only at run time.
(define-record-type spire
  (parent-rtd (record-type-descriptor tower) (record-constructor-descriptor tower))
  (fields metal)
  (protocol (lambda (above) (lambda (metal) ((above 90) metal)))))
(define-record-type vane
  (parent spire)
  (fields shape)
  (protocol (lambda (above) (lambda (shape) ((above 'tin) shape)))))
(expect (let ((top (make-vane 'cock))) (list (parts top) (spire-metal top) (vane-shape top)))
        ((place 0 0 90) tin cock))

;; The default protocol cannot know what a parent's own takes.
(define annex (make-record-type-descriptor 'annex (record-type-descriptor place) #f #f #f '#()))
(expect-error (make-record-constructor-descriptor annex (record-constructor-descriptor place) #f))
(expect (place-x ((record-constructor (make-record-constructor-descriptor annex #f #f)) 'id 1 2)) 1)
(report)
