fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new()
        .program("scheme/main.scm")
        .tests("tests")
        .compile()
}
