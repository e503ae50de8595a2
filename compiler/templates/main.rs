mod scheme {
    cargo_scheme_runtime::include_modules!();
}

fn main() {
    scheme::main()
}
