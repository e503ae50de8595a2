//! The part of the profiler that is inside the program: it samples the stack, and writes what it saw to a
//! file. `cargo scheme run --profile` reads that, and knows which procedure each address is in.
//!
//! Only a profiled executable links this crate. Its code is otherwise the same, and so is the runtime's.

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod sampler;
#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod sampler {
    pub fn start(_: &mut super::Cx, _: std::fs::File) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }
}
pub mod samples;

use std::io::{self, Write};
use std::{env, fs};

use cargo_scheme_core::machine::{Code, Cx, Module, Outcome, Procedure};
use cargo_scheme_core::value::Value;

/// Where the compiler's build script finds the source that it carries.
pub const PACKAGE_DIR: &str = env!("CARGO_MANIFEST_DIR");

/// The variable that names the file for the samples.
pub const VARIABLE: &str = "CARGO_SCHEME_SAMPLES";

/// A program imports this before all else. Its body starts the sampler, on the program's own thread.
pub static MODULE: Module = Module::new(Value::fixnum(-1), &[], &[], &BODY, 0, NO_CONSTANTS, "");

static BODY: Procedure = Procedure::new(&Code { name: "profiler", args0: Some(run), ..Code::NONE });

/// An empty vector, encoded.
const NO_CONSTANTS: &[u8] = &[1, 2, 0];

fn run(cx: &mut Cx, _: Value) -> Outcome {
    if let Err(cause) = start(cx) {
        let _ = writeln!(io::stderr(), "warning: the profiler cannot start: {cause}");
    }
    Some(Value::UNSPECIFIED)
}

fn start(cx: &mut Cx) -> io::Result<()> {
    let Some(path) = env::var_os(VARIABLE) else { return Ok(()) };
    let mut file = fs::OpenOptions::new().append(true).open(path)?;
    // A program that starts itself again hands the variable down, but the file is its own.
    if file.metadata()?.len() > 0 {
        return Ok(());
    }
    let modules = cx.modules().iter().map(|module| (module.base(), module.instance().bits()));
    file.write_all(&samples::header(&Vec::from_iter(modules)))?;
    sampler::start(cx, file)
}
