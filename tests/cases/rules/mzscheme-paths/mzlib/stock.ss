#ci(MODULE Stock MzScheme
  (PROVIDE Stock)
  (DEFINE Stock '(#cs Mixed FOLDED {a [b]} #&1)))
