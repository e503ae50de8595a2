fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new().dir("scheme").program("scripts/calculator.scm").with_eval().compile()
}
