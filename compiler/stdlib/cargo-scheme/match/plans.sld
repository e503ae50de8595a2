;;; Flattens a pattern into a plan: the steps that match it, from left to right, and the place that
;;; each of its variables stands for. The variables themselves are bound only around the user's own
;;; code.

(define-library (cargo-scheme match plans)
  (export plan-pattern plan-variables plan->row)
  (import (cargo-scheme primitives)
          (cargo-scheme lists)
          (cargo-scheme match patterns)
          (cargo-scheme match places)
          (cargo-scheme match rows)
          (cargo-scheme match support)
          (only (cargo-scheme r6rs record-syntax) record-type-descriptor)
          (only (rnrs lists) filter find for-all))
  (begin
    ;;; Plans

    ;; The lists have the latest first. `outer` has the bindings of the plans around this one, and
    ;; `loops?` tells whether it is for the items of a repetition.
    (define-record-type <plan>
      (make-plan form steps bindings outer loops?)
      plan?
      (form plan-form)
      (steps plan-steps set-plan-steps!)
      (bindings plan-bindings set-plan-bindings!)
      (outer plan-outer)
      (loops? plan-loops?))

    ;; It is `collected?` if it stands for a list of what a repetition matched.
    (define-record-type <binding>
      (make-binding name place collected?)
      binding?
      (name binding-name)
      (place binding-place)
      (collected? binding-collected?))

    (define (plan-pattern form pattern place)
      (let ((plan (make-plan form '() '() '() #f)))
        (plan! plan (parse-pattern form pattern) place)
        plan))

    (define (subplan plan pattern place loops?)
      (let ((inner (make-plan (plan-form plan) '() '() (visible-bindings plan)
                              (or loops? (plan-loops? plan)))))
        (plan! inner pattern place)
        inner))

    (define (add-step! plan step)
      (set-plan-steps! plan (cons step (plan-steps plan))))

    (define (visible-bindings plan)
      (append (plan-bindings plan) (plan-outer plan)))

    (define (binding-of name bindings)
      (find (lambda (binding) (bound-identifier=? (binding-name binding) name)) bindings))

    (define (plan-variables plan)
      (map binding-name (plan-bindings plan)))

    ;; The steps of `plan`, and then the code that `finish` makes of the code for failure. That may
    ;; use the places of the plan's variables.
    (define (row-of plan finish)
      (define (last-step scope fail next)
        (with-places (map binding-place (plan-bindings plan)) scope (lambda (scope) (finish fail))))
      (reverse (cons last-step (plan-steps plan))))

    ;; The same, with the variables bound.
    (define (plan->row plan make-body)
      (row-of plan (lambda (fail) (with-variables (plan-bindings plan) (make-body fail)))))

    (define (with-variables bindings body)
      (define (definition binding)
        (list (binding-name binding) (place-variable (binding-place binding))))
      #`(let #,(map definition bindings) #,body))

    ;;; Patterns

    (define (plan! plan pattern place)
      (pattern-case pattern
        ((any) #t)
        ((variable name) (bind! plan name place #f))
        ((literal datum) (add-step! plan (literal-test place (list datum))))
        ((pair head tail)
         (add-type-test! plan place #'pair? '(pair))
         (plan! plan head (car-place place))
         (plan! plan tail (cdr-place place)))
        ((repeat item least most after) (plan-list-repeat! plan place item least most after))
        ((vector before repeat) (plan-vector! plan place before repeat))
        ((record name fields) (plan-record! plan place name fields))
        ((search path goal) (plan-search! plan place path goal))
        ((and patterns) (for-each (lambda (pattern) (plan! plan pattern place)) patterns))
        ((or patterns) (plan-or! plan place patterns))
        ((not patterns) (plan-not! plan place patterns))
        ((satisfies predicate)
         (call-on plan predicate place
                  (lambda (places key code) (add-step! plan (make-test places key #f code)))))
        ((apply procedure pattern)
         (let ((result (call-on plan procedure place
                                (lambda (places key code) (derived-place places key code #f)))))
           (add-step! plan result)
           (plan! plan pattern result)))
        ((get! name)
         (bind-accessor! plan name place (lambda () #`(lambda () #,(place-reader place)))))
        ((set! name)
         (bind-accessor! plan name place
                         (lambda () #`(lambda (value) #,((place-writer place) #'value)))))))

    ;; A variable that comes again must stand for an equal value. In a repetition, one that an
    ;; earlier repetition collected is collected anew, and the lists are compared.
    (define (bind! plan name place collected?)
      (let ((earlier (or (binding-of name (plan-bindings plan))
                         (let ((outer (binding-of name (plan-outer plan))))
                           (and outer
                                (not (and (plan-loops? plan) (binding-collected? outer)))
                                outer)))))
        (if earlier
            (let ((places (list place (binding-place earlier))))
              (add-step! plan (make-test places #f #f #`(equal? #,@(map place-variable places)))))
            (set-plan-bindings! plan
                                (cons (make-binding name place collected?) (plan-bindings plan))))))

    (define (bind-accessor! plan name place make-accessor)
      (unless (place-writer place)
        (syntax-violation #f "only a variable, or a part of a structure, has an accessor"
                          (plan-form plan) name))
      (bind! plan name (derived-place (list place) #f (make-accessor) #f) #f))

    (define (add-type-test! plan place predicate kinds)
      (add-step! plan (make-test (list place) (list 'call predicate) kinds
                                 #`(#,predicate #,(place-variable place)))))

    ;; Gives `receive` the places, the key and the code for a call of the user's `expression`, which
    ;; sees the variables to its left. Only the call of a name can be shared.
    (define (call-on plan expression place receive)
      (let* ((names (symbols-in (syntax->datum expression) '()))
             (visible (visible-bindings plan))
             (seen (filter (lambda (binding)
                             (and (memq (syntax->datum (binding-name binding)) names)
                                  (eq? binding (binding-of (binding-name binding) visible))))
                           visible)))
        (receive (cons place (map binding-place seen))
                 (and (identifier? expression) (null? seen) (list 'call expression))
                 (with-variables seen #`(#,expression #,(place-variable place))))))

    (define (symbols-in code found)
      (cond ((symbol? code) (cons code found))
            ((vector? code) (symbols-in (vector->list code) found))
            ((and (pair? code) (not (eq? (car code) 'quote)))
             (symbols-in (cdr code) (symbols-in (car code) found)))
            (else found)))

    ;;; Alternatives

    (define (plan-or! plan place patterns)
      (if (for-all (lambda (pattern) (eq? (car pattern) 'literal)) patterns)
          (add-step! plan (literal-test place (map cadr patterns)))
          (let* ((choices (map (lambda (pattern) (subplan plan pattern place #f)) patterns))
                 (bindings (distinct (apply append (map plan-bindings choices))))
                 (results (map (lambda (binding) (given-place)) bindings)))
            (define (choice->row choice join)
              (define (value binding)
                (let ((own (binding-of (binding-name binding) (plan-bindings choice))))
                  (if own (place-variable (binding-place own)) #'(if #f #f))))
              (row-of choice (lambda (fail) #`(#,join #,@(map value bindings)))))
            (add-step! plan
              (lambda (scope fail next)
                (with-places (list place) scope
                  (lambda (scope)
                    (with-label (map place-variable results) (next scope)
                      (lambda (join)
                        (rows->code (map (lambda (choice) (choice->row choice join)) choices)
                                    scope fail)))))))
            (for-each (lambda (binding result)
                        (bind! plan (binding-name binding) result (binding-collected? binding)))
                      bindings results))))

    (define (distinct bindings)
      (filter (lambda (binding) (eq? binding (binding-of (binding-name binding) bindings)))
              bindings))

    (define (plan-not! plan place patterns)
      (let ((choices (map (lambda (pattern) (subplan plan pattern place #f)) patterns)))
        (add-step! plan
          (lambda (scope fail next)
            (let ((rows (map (lambda (choice) (row-of choice (lambda (_) fail))) choices)))
              (with-places (list place) scope
                (lambda (scope)
                  (with-label '() (next scope)
                    (lambda (succeed) (rows->code rows scope #`(#,succeed)))))))))))

    ;;; Repetition

    ;; Binds each variable of `inner` to a new place, for the list of its values, and gives the
    ;; places.
    (define (collect! plan inner)
      (map (lambda (name)
             (let ((place (given-place)))
               (bind! plan name place #t)
               place))
           (plan-variables inner)))

    ;; Code for each of `stacks` with the value of its variable of `inner` pushed.
    (define (pushed inner stacks)
      (map (lambda (binding stack) #`(cons #,(place-variable (binding-place binding)) #,stack))
           (plan-bindings inner) stacks))

    ;; Adds a step that loops, and collects the variables of `inner`. `make-loop` takes the names of
    ;; their stacks, a scope, the code for failure, and a procedure that makes the code for success.
    (define (add-loop! plan inner make-loop)
      (let ((stacks (generate-temporaries (plan-bindings inner))) (lists #f))
        (add-step! plan
          (lambda (scope fail next)
            (make-loop stacks scope fail
                       (lambda (scope)
                         #`(let #,(map (lambda (place stack)
                                         #`(#,(place-variable place) (reverse #,stack)))
                                       lists stacks)
                             #,(next scope))))))
        (set! lists (collect! plan inner))))

    ;; Matches `pattern` against the item at each cursor from `start` up to `end`, which are places
    ;; or constants.
    (define (plan-items! plan pattern start end item-at advance)
      (define (code-of bound) (if (place? bound) (place-variable bound) #`'#,bound))
      (unless (eq? (car pattern) 'any)
        (let* ((cursor (given-place)) (inner (subplan plan pattern (item-at cursor) #t)))
          (add-loop! plan inner
            (lambda (stacks scope fail succeed)
              (with-syntax ((loop (temporary)) (at (place-variable cursor)) ((stack ...) stacks))
                (define (again fail) #`(loop #,(advance #'at) #,@(pushed inner stacks)))
                (with-places (filter place? (list start end)) scope
                  (lambda (scope)
                    #`(let loop ((at #,(code-of start)) (stack '()) ...)
                        (if (eq? at #,(code-of end))
                            #,(succeed scope)
                            #,(rows->code (list (row-of inner again)) scope fail)))))))))))

    (define (length-place sequence measure)
      (derived-place (list sequence) (list measure) #`(#,measure #,(place-variable sequence)) #f))

    ;; Tests that `size` is from `least` to `most`, besides `fixed`.
    (define (add-size-tests! plan size fixed least most)
      (define (add-bound! compare bound)
        (add-step! plan (make-test (list size) (list compare bound) #f
                                   #`(#,compare #,(place-variable size) #,bound))))
      (if (eqv? least most)
          (add-step! plan (literal-test size (list (+ fixed least))))
          (begin (when (> (+ fixed least) 0) (add-bound! #'>= (+ fixed least)))
                 (when most (add-bound! #'<= (+ fixed most))))))

    (define (index-from-end size count)
      (derived-place (list size) (list '- count) #`(- #,(place-variable size) #,count) #f))

    ;; To test first that it is a list keeps the loop simple, and off a cycle.
    (define (plan-list-repeat! plan place item least most after)
      (let* ((size (length-place place #'length))
             (fixed (length after))
             (count (index-from-end size fixed))
             (end (if (null? after)
                      '()
                      (derived-place (list place count) (list 'list-tail fixed)
                                     #`(list-tail #,(place-variable place) #,(place-variable count))
                                     #f))))
        (add-type-test! plan place #'list? '(pair (())))
        (add-size-tests! plan size fixed least most)
        (if (and (null? after)
                 (eq? (car item) 'variable)
                 (not (single-value? plan (cadr item))))
            (bind! plan (cadr item) place #t)
            (plan-items! plan item place end car-place (lambda (at) #`(cdr #,at))))
        (let loop ((after after) (pair end))
          (unless (null? after)
            (plan! plan (car after) (car-place pair))
            (loop (cdr after) (cdr-place pair))))))

    ;; Whether `name` stands for one value already, which each item must then equal.
    (define (single-value? plan name)
      (let ((binding (binding-of name (visible-bindings plan))))
        (and binding (not (binding-collected? binding)))))

    (define (plan-vector! plan place before repeat)
      (define size (length-place place #'vector-length))
      (define (plan-each! patterns first index)
        (do ((patterns patterns (cdr patterns)) (n first (+ n 1))) ((null? patterns))
          (plan! plan (car patterns) (vector-place place (index n)))))
      (add-type-test! plan place #'vector? '(vector))
      (pattern-case (or repeat '(repeat (any) 0 0 ()))
        ((repeat item least most after)
         (add-size-tests! plan size (+ (length before) (length after)) least most)
         (plan-each! before 0 values)
         (plan-items! plan item (length before) (index-from-end size (length after))
                      (lambda (cursor) (vector-place place cursor))
                      (lambda (at) #`(+ #,at 1)))
         (plan-each! after (- (length after)) (lambda (n) (index-from-end size (- n)))))))

    ;; Looks for `goal` depth first, in the items after the head of each list whose head matches
    ;; `path`. `nodes` are those that are left in the current list, and `above` has the same for the
    ;; lists around.
    (define (plan-search! plan place path goal)
      (let* ((cursor (given-place))
             (node (car-place cursor))
             (found (subplan plan goal node #f))
             (heads (subplan plan `(pair ,path (any)) node #t)))
        (add-loop! plan heads
          (lambda (stacks scope fail succeed)
            (with-syntax (((loop above) (generate-temporaries '(loop above)))
                          (nodes (place-variable cursor))
                          ((stack ...) stacks))
              (define (descend fail)
                #`(if (%circular-list? (car nodes))
                      #,fail
                      (loop (cdar nodes) (cons (cdr nodes) above) #,@(pushed heads stacks))))
              (define (finish scope fail next)
                (succeed scope))
              (with-places (list place) scope
                (lambda (scope)
                  #`(let loop ((nodes (list #,(place-variable place))) (above '()) (stack '()) ...)
                      (cond ((pair? nodes)
                             #,(rows->code (list (reverse (cons finish (plan-steps found)))
                                                 (row-of heads descend))
                                           scope
                                           #'(loop (cdr nodes) above stack ...)))
                            ((pair? above) (loop (car above) (cdr above) (cdr stack) ...))
                            (else #,fail))))))))
        (for-each (lambda (binding)
                    (bind! plan (binding-name binding) (binding-place binding)
                           (binding-collected? binding)))
                  (plan-bindings found))))

    ;;; Records

    ;; The name of an R7RS record type is a variable. In the other dialects it is a keyword.
    (define (plan-record! plan place name fields)
      (let ((keyword? (%ask 'local-value name #f)))
        (with-syntax ((x (place-variable place))
                      (type (if keyword? #`(record-type-descriptor #,name) name)))
          (define (field-place field)
            (with-syntax ((index (if (symbol? field)
                                     #`(%record-field-index type '#,(datum->syntax name field))
                                     field)))
              (derived-place (list place) (list 'field name field)
                             #'(field-ref x type index)
                             (lambda (value) #`(set-field! x type index #,value)))))
          (add-step! plan (make-test (list place) (list 'record name) '(record)
                                     (if keyword? #'(%record? x type) #'(instance-of? x type))))
          (for-each (lambda (field) (plan! plan (cdr field) (field-place (car field)))) fields))))))
