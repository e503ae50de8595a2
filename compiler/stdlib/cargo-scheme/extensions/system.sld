;;; The primitives of the crate `cargo-scheme-system`.

(define-library (cargo-scheme extensions system)
  (export
   ;; Files
   open-file fd->port terminal? create-fifo create-hard-link create-symlink read-symlink rename-file
   real-path %temporary-suffix %refuse-temporary-names %create-private-file set-file-mode
   set-file-owner set-file-times truncate-file file-info file-space
   ;; Directories
   create-directory delete-directory %open-listing %read-listing %close-listing
   ;; This process
   umask set-umask! current-directory set-current-directory! nice set-environment-variable!
   delete-environment-variable! user-uid user-gid user-effective-uid
   user-effective-gid user-supplementary-gids user-info group-info
   ;; Children
   %spawn %spawn-shell %process-id %process-ports %binary-process-ports %give-input %gather-output
   %process-wait process-kill
   ;; Sockets
   make-server-socket make-client-socket %socket-connect %socket-accept socket-shutdown
   %socket-close socket-send socket-recv %socket-input-port %socket-output-port)
  (import (cargo-scheme extension))
  (begin
    (define-extension system
      ;; Files
      open-file fd->port terminal? create-fifo create-hard-link create-symlink read-symlink
      rename-file real-path %temporary-suffix %refuse-temporary-names %create-private-file
      set-file-mode set-file-owner set-file-times truncate-file file-info file-space
      ;; Directories
      create-directory delete-directory %open-listing %read-listing %close-listing
      ;; This process
      umask set-umask! current-directory set-current-directory! nice set-environment-variable!
      delete-environment-variable! user-uid user-gid user-effective-uid
      user-effective-gid user-supplementary-gids user-info group-info
      ;; Children
      %spawn %spawn-shell %process-id %process-ports %binary-process-ports %give-input
      %gather-output %process-wait process-kill
      ;; Sockets
      make-server-socket make-client-socket %socket-connect %socket-accept socket-shutdown
      %socket-close socket-send socket-recv %socket-input-port %socket-output-port)))
