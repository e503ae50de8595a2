fn x_numbers(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-numbers" => x_numbers(x): Tests; } }
