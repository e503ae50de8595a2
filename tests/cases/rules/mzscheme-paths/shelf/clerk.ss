(module clerk "language.ss"
  (require "counter.ss" "../counter.ss")
  (provide (rename place neighbour) (rename count! clerk-count!)))
