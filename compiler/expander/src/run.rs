//! Running a program with the expander at hand: interpreted, or compiled if it evaluates code.

use std::env;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_runtime::data::features::features;
use cargo_scheme_runtime::extension::Extension;
use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::program::{self, UNCAUGHT_STATUS};

use crate::DEEP_STACK;
use crate::evaluate::Evaluator;
use crate::load::{Disk, Host, Options, Program, Session};

pub use crate::harness::listen;
pub use crate::interpret::{Compiled, Home};

/// How much native stack a program uses under the interpreter.
pub const STACK_BUDGET: usize = 1 << 20;

/// What an executable that evaluates code carries.
pub struct Image {
    /// The result of [`Program::encode`].
    pub program: &'static [u8],
    pub standard_libraries: &'static [u8],
    /// The other units are interpreted when they are needed.
    pub compiled: &'static [Compiled],
    pub extensions: &'static [&'static Extension],
}

/// Interprets the program of `file`, and gives its exit status. It must run in [`crate::with_deep_stack`].
pub fn interpret(
    program: Program,
    file: &Path,
    options: &Options,
    host: Rc<dyn Host>,
    settings: Settings,
) -> i32 {
    run(program, &[], Session::of_program(file, options, host), settings)
}

/// The `main` of a compiled program that evaluates code.
pub fn run_main(image: &'static Image, stack_budget: usize) -> ! {
    image.extensions.iter().for_each(|extension| extension.link());
    program::run_process(DEEP_STACK, stack_budget, move |settings| {
        let program = Program::decode(image.program).expect("the compiler encoded it");
        let options = Options {
            features: features().into_iter().map(String::from).collect(),
            standard_libraries: image.standard_libraries,
            ..Options::default()
        };
        run(program, image.compiled, Session::new(Rc::new(Disk), &options, search_path()), settings)
    })
}

/// The directories of `CARGO_SCHEME_PATH`.
pub fn search_path() -> Vec<PathBuf> {
    let list = env::var_os("CARGO_SCHEME_PATH").unwrap_or_default();
    env::split_paths(&list).filter(|dir| !dir.as_os_str().is_empty()).collect()
}

fn run(
    program: Program,
    compiled: &'static [Compiled],
    session: Session,
    settings: Settings,
) -> i32 {
    let evaluator = Evaluator::new(session, settings, program.main().notation, compiled);
    Box::new(evaluator).run_main(program).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        UNCAUGHT_STATUS
    })
}
