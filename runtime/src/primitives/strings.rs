fn x_strings(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-strings" => x_strings(x): Tests; } }
