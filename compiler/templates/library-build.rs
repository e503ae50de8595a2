fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new()
        .dir("scheme")
        .tests("tests")
        .compile()
}
