(define-library (sorting)
  (export sort-by)
  (import (cargo-scheme rust))
  (begin
    (define-rust sort-by
      "|scheme: &mut Scheme, key: Procedure, items: Vec<Handle>| -> Result<Vec<Handle>, Error> {
           let keyed = items.into_iter().map(|item| Ok((key.call::<i64>(scheme, (&item,))?, item)));
           let mut keyed = keyed.collect::<Result<Vec<_>, Error>>()?;
           keyed.sort_by_key(|(key, _)| *key);
           Ok(keyed.into_iter().map(|(_, item)| item).collect())
       }")))
