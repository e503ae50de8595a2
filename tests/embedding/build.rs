fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new()
        .dir("scheme")
        .dir("../../examples/ledger")
        .file("apart/units/length.sld")
        .program("apart/program.scm")
        .sources(neighbour::SOURCES)
        .feature("embedded")
        .compile()
}
