fn x_system(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-system" => x_system(x): Tests; } }
