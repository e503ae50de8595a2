fn x_chars(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-chars" => x_chars(x): Tests; } }
