fn x_ports(_: crate::value::Value) -> bool {
    true
}
primitives! { predicates { "%x-ports" => x_ports(x): Tests; } }
