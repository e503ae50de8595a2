fn x_bytevectors(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-bytevectors" => x_bytevectors(x): Tests; } }
