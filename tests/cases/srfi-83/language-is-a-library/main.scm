; Another library may be the language.
(library "main" "tiny"
  (say (square 9)))
