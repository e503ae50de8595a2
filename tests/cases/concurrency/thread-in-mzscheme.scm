; MzScheme's threads, semaphores, channels and events.
(module thread-in-mzscheme mzscheme
  (define (show . xs) (write xs) (newline))

  (define gate (make-semaphore))
  (define waiter (thread (lambda () (semaphore-wait gate) (show 'through))))
  (sleep 0.02)
  (show (thread-running? waiter) (semaphore-try-wait? gate))
  (semaphore-post gate)
  (thread-wait waiter)
  (show (thread-dead? waiter))
  (show (call-with-semaphore gate void (lambda () 'busy)) (call-with-semaphore (make-semaphore 1) + #f 1 2))

  (define spinner (thread (lambda () (let spin () (spin)))))
  (show (sync/timeout 0.02 spinner))
  (kill-thread spinner)
  (show (eq? (sync spinner) spinner) (thread-running? spinner))

  ; A channel holds nothing, so a put waits for its get.
  (define numbers (make-channel))
  (define letters (make-channel))
  (define putter (thread (lambda () (channel-put numbers 1) (channel-put letters 'a))))
  (show (sync/timeout 0.02 putter) (channel-try-get letters))
  (define either (choice-evt (wrap-evt numbers add1) (handle-evt letters list)))
  (let* ((first (sync either)) (second (sync either)))
    (show first second (sync/timeout 0 either)))

  ; Only one of two offers is taken.
  (define offerer
    (thread (lambda () (sync (channel-put-evt numbers 2) (channel-put-evt letters 'b)))))
  (show (channel-get letters))
  (thread-wait offerer)
  (show (channel-try-get numbers))

  (show (sync never-evt (wrap-evt (alarm-evt (+ (current-inexact-milliseconds) 10)) (lambda (_) 'alarm))))
  (show (eq? (sync (guard-evt (lambda () always-evt))) always-evt) (evt? gate) (evt? 1))

  (define level (make-parameter 'top))
  (thread-wait (parameterize ((level 'maker)) (thread (lambda () (show (level)) (level 'own)))))
  (show (level)))
