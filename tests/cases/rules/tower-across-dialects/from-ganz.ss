#!ganz
(module from-ganz (import (include-module roll)) (export)
  (enrol "ganz"))
