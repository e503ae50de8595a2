;;; Only a literal `load` can do without the expander.

(load (car (command-line-arguments)))
