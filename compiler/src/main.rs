//! The `cargo scheme` command.

fn main() {
    std::process::exit(cargo_scheme::cli::main(std::env::args_os().collect()));
}
