fn x_lists(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-lists" => x_lists(x): Tests; } }
