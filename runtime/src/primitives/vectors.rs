fn x_vectors(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-vectors" => x_vectors(x): Tests; } }
