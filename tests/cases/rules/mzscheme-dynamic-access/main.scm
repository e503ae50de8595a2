#!mzscheme
;;; `dynamic-require`, and the resolver that it asks.

(require (library (check)) "lamp.ss" "cellar/keeper.ss")

(define-syntax outcome
  (syntax-rules ()
    ((_ e) (with-handlers ((exn:fail:contract? (lambda (x) 'refused))
                           (exn:fail? (lambda (x) 'failed)))
             e))))

;; Every way to a file leads to the run's instance, and starts from this file's directory.
(define (flick path) ((dynamic-require path 'flick!)))
(expect (list (flick!) (flick "lamp.ss") (flick (list 'file (hidden "cellar/../lamp.ss")))) (1 2 3))
(expect (list (flick (build-path 'same "lamp.ss")) (flick-for-keeper)) (4 5))
(expect (dynamic-require '(lib "lamp.ss" "cellar") 'place) cellar)
(expect (dynamic-require "lamp.scm" 'place) twin)
(expect (dynamic-require (hidden "lamp.scm") 'place) twin)
(expect ((dynamic-require '(library (scheme base)) 'square) 3) 9)

(expect ((dynamic-require-for-syntax "lamp.ss" 'flick!)) 1)
(expect ((dynamic-require-for-syntax (hidden "lamp.ss") 'flick!)) 2)

;; It gives only variables that are exported, and not protected on the way.
(module safe mzscheme
  (provide (protect code (struct key ()) (rename hint clue)) hint open)
  (define code 1234)
  (define hint 'year)
  (define-struct key ())
  (define-syntax open (syntax-rules () ((_) code))))
(module fence mzscheme (require safe) (provide code hint))
(require safe)
(expect (list code (open)) (1234 1234))
(expect (map (lambda (name) (outcome (dynamic-require 'safe name)))
             '(code key? clue hint open none))
        (refused refused refused year refused refused))
(expect (map (lambda (name) (outcome (dynamic-require 'fence name))) '(code hint)) (refused year))
(expect (outcome (dynamic-require 'safe "code")) refused)
(expect (outcome (dynamic-require 5 #f)) refused)
(expect (outcome (dynamic-require "absent.ss" #f)) failed)
(expect (outcome (dynamic-require "echo.ss" #f)) failed)

;; Void runs nothing, and #f runs the module once.
(module bell mzscheme (require (library (check))) (note 'rung))
(expect (effects (dynamic-require 'bell (void))) ())
(expect (effects (dynamic-require 'bell #f) (dynamic-require 'bell #f)) (rung))

;; The standard resolver gives one symbol for a file, and starts from the module that it is given.
(define standard (current-module-name-resolver))
(define keeper (standard '(lib "keeper.ss" "cellar") #f #f))
(expect (eq? (standard "lamp.ss" #f #f) (standard '(file "./lamp.ss") #f #f #f)) #t)
(expect (map (lambda (path) (symbol? (standard path #f #f #f))) '("echo.ss" "absent.ss")) (#t #t))
(expect (dynamic-require (standard "cellar/lamp.ss" #f #f) 'place) cellar)

(define (by-room path . more)
  (note path)
  (if (equal? path '(room strong)) 'safe (apply standard path more)))
(expect (parameterize ((current-module-name-resolver by-room))
          (effects (note (dynamic-require '(room strong) 'hint)) (flick "lamp.ss") (flick keeper)))
        ((room strong) year "lamp.ss"))
(expect (outcome (parameterize ((current-module-name-resolver list)) (flick "lamp.ss"))) refused)

;; One that expand-time code installs decides for `require`.
(begin-for-syntax
  (let ((standard (current-module-name-resolver)))
    (current-module-name-resolver
     (lambda (path . more)
       (standard (cadr path) (standard "cellar/keeper.ss" #f #f) #f)))))
(require (prefix below: (beside-keeper "lamp.ss")))
(expect below:place cellar)

;; An evaluated declaration replaces one of the script's.
(module dial mzscheme (provide setting) (define setting 1) (set! setting setting))
(expect (dynamic-require 'dial 'setting) 1)
(eval '(module dial mzscheme (provide setting) (define setting 2)))
(expect (dynamic-require 'dial 'setting) 2)

(report)
