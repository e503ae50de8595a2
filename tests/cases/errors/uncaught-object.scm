; Whatever was raised is shown, with the position of the raise, even past a guard that declined it.
(import (scheme base))
(guard (e ((string? e) 'caught))
  (raise (list 'code 42)))
