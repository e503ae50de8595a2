//! A Scheme program that evaluates code, as a `build.rs` compiles it.

fn main() {
    scripting::scheme::main()
}
