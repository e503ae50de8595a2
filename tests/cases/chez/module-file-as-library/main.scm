; A module in a file brings its meta definitions and inner modules along, and an assignment by a Chez
; importer is seen by every other importer.
(import (tools gauge) (tools reader))
(import units)
(printf "~a ~a~%" (reading) unit)
(set! level 7)
(printf "~a ~a~%" (reading) (reset!))
