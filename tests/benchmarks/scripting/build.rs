fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new().file("jobs/jobs.sld").with_eval().compile()
}
