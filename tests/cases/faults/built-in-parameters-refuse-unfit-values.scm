;; A built-in parameter refuses an unfit value at once, in its own name, and keeps the one it had.
(import (chezscheme) (only (scheme base) open-output-bytevector write-u8 get-output-bytevector)
        (check) (blame))

(define input (open-input-string ""))
(define output (open-output-string))

(expect-blame current-input-port (parameterize ([current-input-port "data.txt"]) #t))
(expect-blame current-input-port (parameterize ([current-input-port output]) #t))
(expect-blame current-output-port (parameterize ([current-output-port input]) #t))
(expect-blame current-error-port (parameterize ([current-error-port #f]) #t))
(expect-blame (current-output-port 1))
(expect-blame (console-input-port output))
(expect-blame (console-output-port input))
(expect-blame (console-error-port 1))
(expect-blame (trace-output-port input))
(expect-blame (trace-print 1))
(expect-blame (command-line-arguments '(1)))
(expect-blame (source-directories '(lib)))
(expect-blame (library-directories '(("lib" . 1))))

;; `write-u8` writes to the current port, so that may be binary.
(expect (let ([bytes (open-output-bytevector)])
          (parameterize ([current-output-port bytes]) (write-u8 7))
          (get-output-bytevector bytes))
        #vu8(7))

;; A switch takes any true value for #t.
(expect (parameterize ([print-brackets 'yes]) (print-brackets)) #t)
(expect (parameterize ([print-graph 1]) (let ([x (list 1)]) (format "~s" (list x x))))
        "(#0=(1) #0#)")
(report)
