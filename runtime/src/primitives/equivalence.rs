fn x_equivalence(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-equivalence" => x_equivalence(x): Tests; } }
