#!ganz
;;; An import clause names an identifier once.

(module tank (import fuel air fuel) (export) 'body)
