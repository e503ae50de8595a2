fn main() -> Result<(), cargo_scheme::Error> {
    cargo_scheme::Build::new()
        .dir("scheme")
        .dir("../../examples/ledger")
        .file("apart/units/length.sld")
        .sources(neighbour::SOURCES)
        .feature("embedded")
        .compile()
}
