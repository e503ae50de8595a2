(library "scheme://example.org/lib/paint" "scheme://r6rs"
  (import "./tools/brush" "../primer" "/roller" "//example.net/ladder" "thin%2Dcoat")
  (export coat)
  (define coat (list brush primer roller ladder thin)))
