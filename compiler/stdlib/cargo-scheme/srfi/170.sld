;;; SRFI 170: files, directories, users and the state of the process.

(define-library (cargo-scheme srfi 170)
  (export posix-error? posix-error-name posix-error-message
          ;; Ports
          binary-input textual-input binary-output textual-output binary-input/output
          buffer-none buffer-block buffer-line
          open/append open/create open/exclusive open/nofollow open/truncate
          open-file fd->port terminal?
          ;; Files
          create-directory create-fifo create-hard-link create-symlink read-symlink
          rename-file delete-directory
          set-file-owner owner/unchanged group/unchanged set-file-times time/now time/unchanged
          truncate-file set-file-mode real-path file-space
          file-info file-info? file-info:device file-info:inode file-info:mode file-info:nlinks
          file-info:uid file-info:gid file-info:rdev file-info:size file-info:blksize
          file-info:blocks file-info:atime file-info:mtime file-info:ctime
          file-info-directory? file-info-fifo? file-info-symlink? file-info-regular?
          file-info-socket? file-info-device?
          directory-files make-directory-files-generator
          open-directory read-directory close-directory
          temp-file-prefix create-temp-file call-with-temporary-filename
          ;; The process
          umask set-umask! current-directory set-current-directory! pid nice
          user-uid user-gid user-effective-uid user-effective-gid user-supplementary-gids
          posix-time monotonic-time set-environment-variable! delete-environment-variable!
          ;; Users and groups
          user-info user-info? user-info:name user-info:uid user-info:gid user-info:home-dir
          user-info:shell user-info:full-name user-info:parsed-full-name
          group-info group-info? group-info:name group-info:gid)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-upcase)
          (only (scheme process-context) get-environment-variable)
          (only (rnrs files) i/o-file-already-exists-error?)
          (only (rnrs sorting) list-sort)
          (rename (only (cargo-scheme primitives) get-process-id) (get-process-id pid))
          (cargo-scheme checks)
          (rename (cargo-scheme extensions system)
                  (file-info %file-info) (set-file-times %set-file-times) (user-info %user-info)
                  (group-info %group-info))
          (cargo-scheme optionals)
          (only (cargo-scheme r6rs conditions) define-standard-condition)
          (only (cargo-scheme srfi-19 times)
                current-time make-time time? time-type time-second time-nanosecond time-utc
                time-monotonic))
  (include "170/files.scm" "170/directories.scm" "170/users.scm")
  (begin
    (define-standard-condition &posix (make-posix-error name message) posix-error?
      (posix-error-name 0)
      (posix-error-message 1))

    (define (posix-time) (current-time time-utc))
    (define (monotonic-time) (current-time time-monotonic))))
