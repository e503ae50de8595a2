pub fn brief(_: &crate::machine::Cx, v: crate::value::Value) -> String {
    format!("{v:?}")
}
