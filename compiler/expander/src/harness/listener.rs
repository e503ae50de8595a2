//! The evaluating half of a REPL, whose reading half is `cargo scheme repl` in another process.
//!
//! Each input arrives on standard input as a line with its length in bytes, and then its text. On
//! standard output, what it prints is followed by [`READY`] and a line of the names that are now bound.

use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc;
use std::{env, thread};

use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::machine::signals::Signal;
use cargo_scheme_runtime::program;

use super::Package;
use crate::DEEP_STACK;
use crate::diagnostic::Result;
use crate::evaluate::{Repl, Reply};
use crate::interpret::Interrupt;
use crate::load::{Disk, Options, Program, Session};
use crate::run::{Image, STACK_BUDGET};

pub const READY: &str = "\0cargo-scheme is ready\0";
/// The line that stops an evaluation.
pub const INTERRUPT: &str = "interrupt\n";

impl Package {
    /// Evaluates inputs until there are no more, and ends the process.
    pub fn listen(&'static self) -> ! {
        serve(STACK_BUDGET, |settings| {
            let mut repl = Repl::new(&self.options(), Rc::new(Disk), settings)?;
            repl.serve_package(self.rust).map(|()| repl)
        })
    }
}

/// The same, as the `main` of an executable that has compiled libraries. [`listener_arguments`] makes its
/// command line.
pub fn listen(image: &'static Image, stack_budget: usize) -> ! {
    image.extensions.iter().for_each(|extension| extension.link());
    serve(stack_budget, |settings| {
        let mut words = env::args_os().skip(1);
        let mut text = || words.next().unwrap_or_default().to_string_lossy().into_owned();
        let options = Options {
            dialect: text().parse().ok(),
            prefers_built_in_srfis: text() == "true",
            features: text().lines().map(String::from).collect(),
            standard_libraries: image.standard_libraries,
            ..Options::default()
        };
        let session = Session::new(Rc::new(Disk), &options, words.map(Into::into).collect());
        let program = Program::decode(image.program).expect("the compiler encoded it");
        Repl::with_compiled(session, settings, program, image.compiled)
    })
}

/// What has [`listen`] expand code as `options` do, with these library directories.
pub fn listener_arguments(options: &Options, library_dirs: Vec<PathBuf>) -> Vec<OsString> {
    let texts = [
        options.dialect.map_or(String::new(), |it| format!("{it:?}").to_lowercase()),
        options.prefers_built_in_srfis.to_string(),
        options.features.join("\n"),
    ];
    texts.map(Into::into).into_iter().chain(library_dirs.into_iter().map(Into::into)).collect()
}

fn serve(stack_budget: usize, start: impl Fn(Settings) -> Result<Repl> + Sync) -> ! {
    program::set_command_line(&["repl"]);
    program::run_process(DEEP_STACK, stack_budget, move |settings| {
        start(settings)
            .map(answer_all)
            .inspect_err(|error| eprintln!("error: {error}"))
            .unwrap_or(1)
    })
}

/// Gives the exit status.
fn answer_all(mut repl: Repl) -> i32 {
    let (sender, inputs) = mpsc::channel();
    let interrupt = repl.interrupt().clone();
    thread::spawn(move || receive(&interrupt, &sender));
    while writeln!(io::stdout(), "{READY}{}", repl.names().join("\t")).is_ok()
        && let Ok(text) = inputs.recv()
    {
        repl.interrupt().take();
        match repl.evaluate(&text) {
            Reply::Done => {}
            Reply::Exit(status) => return status,
            Reply::Refused(diagnostic) => eprintln!("error: {diagnostic}"),
            Reply::Raised(report) => eprint!("{report}"),
            Reply::Interrupted => eprintln!("interrupted"),
        }
    }
    0
}

/// Reads on a thread of its own, so that it hears of an interrupt while code runs.
fn receive(interrupt: &Interrupt, inputs: &mpsc::Sender<String>) -> Option<()> {
    let mut stdin = io::stdin().lock();
    loop {
        let (mut line, mut text) = (String::new(), String::new());
        stdin.read_line(&mut line).ok()?;
        if line == INTERRUPT {
            interrupt.raise();
            Signal::Interrupt.imitate();
        } else {
            stdin.by_ref().take(line.trim_end().parse().ok()?).read_to_string(&mut text).ok()?;
            inputs.send(text).ok()?;
        }
    }
}
