//! `cargo scheme repl`: the terminal side of the read-eval-print loop. And `cargo scheme eval`, which has no loop.

mod compiled;
mod local;
mod remote;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use cargo_scheme_expander::{Options, Printed, Repl};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use self::local::Local;
use self::remote::Remote;
use super::arguments::Flags;
use super::cache::Cache;
use super::cargo::{self, Target, Toolchain};
use super::error::{Error, Result};
use super::host;
use super::package::{Configuration, Hosting};
use super::shell::Shell;
use crate::build::harness::sources_with_rust;
use crate::generate::Mode;
use crate::metadata::EXPANDER;

const PROMPT: &str = "> ";
const HISTORY_LENGTH: usize = 1000;

/// What evaluates the inputs. An error is the status that the loop is to end with.
trait Listener {
    /// The next line of standard input.
    fn read_line(&mut self) -> std::result::Result<Option<String>, i32>;
    /// Shows the values of `text`, or what is wrong with it.
    fn evaluate(&mut self, text: &str) -> std::result::Result<(), i32>;
    /// Ends the line of standard output, if one has been begun.
    fn end_line(&mut self);
    /// Those that are bound, sorted.
    fn names(&self) -> Vec<String>;
    /// What stops an evaluation, from any thread.
    fn interrupter(&self) -> Box<dyn Fn() + Send>;
}

/// Reads and evaluates until the input ends, and gives the exit status. `subject` is the file whose libraries
/// are to be compiled in, and how.
pub fn converse(subject: Option<&(PathBuf, Mode)>, flags: &Flags, shell: &Shell) -> Result<i32> {
    let (cache, configuration) = (Cache::open()?, Configuration::around(flags, shell));
    let options =
        host::options(&flags.language, &configuration, "".as_ref(), cargo::host_features());
    let remote = match subject {
        Some((file, mode)) => {
            Some(compiled::start(file, *mode, &configuration, flags, &cache, shell)?)
        }
        None => {
            in_package(&configuration, &options, flags, &cache, shell).unwrap_or_else(|error| {
                shell.warn(format_args!(
                    "`define-rust` cannot be called here: {}",
                    error.diagnostic
                ));
                None
            })
        }
    };
    let is_terminal = io::stdin().is_terminal();
    let listener: &mut dyn Listener = match remote {
        Some(remote) => &mut { remote },
        None => &mut Local::start("repl", &options, &cache, shell, is_terminal)?,
    };
    if let Some((file, _)) = subject
        && let Err(status) = listener.evaluate(&format!(",use {}", file.display()))
    {
        return Ok(status);
    }
    if is_terminal {
        return edit(listener, &cache.dir().join("repl-history"), shell);
    }
    Ok(follow(listener).err().unwrap_or(0))
}

/// Evaluates `texts` until one fails, writes the last result, and gives the exit status.
pub fn evaluate(texts: &[String], flags: &Flags, shell: &Shell) -> Result<i32> {
    let (cache, configuration) = (Cache::open()?, Configuration::around(flags, shell));
    let options =
        host::options(&flags.language, &configuration, "".as_ref(), cargo::host_features());
    let mut local = Local::start("eval", &options, &cache, shell, false)?;
    for (index, text) in texts.iter().enumerate() {
        let printed = if index + 1 == texts.len() { Printed::Last } else { Printed::None };
        if let Err(status) = local.evaluate_or_end(text, printed) {
            return Ok(status);
        }
    }
    Ok(0)
}

/// The listener in the package's crate, if its libraries have any Rust.
fn in_package(
    configuration: &Configuration,
    options: &Options,
    flags: &Flags,
    cache: &Cache,
    shell: &Shell,
) -> Result<Option<Remote>> {
    let has_rust = || !sources_with_rust(&Vec::from_iter(configuration.library_dirs())).is_empty();
    let package = configuration.package.as_ref().filter(|it| it.build_script().is_some());
    let Some(package) = package.filter(|_| has_rust()) else { return Ok(None) };
    let toolchain = &Toolchain::load(cache)?;
    let target = &Target::chosen(None, toolchain)?[0];
    let hosting =
        Hosting { configuration, package, mode: Mode::Quick, target, flags, toolchain, shell };
    start_in_package(&hosting, options).map(Some)
}

fn start_in_package(hosting: &Hosting, options: &Options) -> Result<Remote> {
    if !hosting.package.mentions(EXPANDER) {
        return Err(Error::new(format!(
            "the package lacks `{EXPANDER}` among its `[dev-dependencies]`"
        )));
    }
    Remote::of_unit_test(hosting.listener(options)?)
        .map_err(|cause| Error::new(format!("the package's crate did not start: {cause}")))
}

/// Piped input gets no prompts. An error does not stop it, unless the input ends inside a form.
fn follow(listener: &mut dyn Listener) -> std::result::Result<(), i32> {
    let mut text = String::new();
    while let Some(line) = listener.read_line()? {
        text += &(line + "\n");
        if !Repl::is_incomplete(&text) {
            listener.evaluate(&std::mem::take(&mut text))?;
        }
    }
    if text.is_empty() { Ok(()) } else { listener.evaluate(&text).and(Err(1)) }
}

fn edit(listener: &mut dyn Listener, history: &Path, shell: &Shell) -> Result<i32> {
    let cannot =
        |cause: &dyn std::error::Error| Error::new(format!("cannot use the terminal: {cause}"));
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let config = config.max_history_size(HISTORY_LENGTH).map_err(|cause| cannot(&cause))?.build();
    let mut editor =
        Editor::<Assistant, FileHistory>::with_config(config).map_err(|cause| cannot(&cause))?;
    ctrlc::set_handler(listener.interrupter()).map_err(|cause| cannot(&cause))?;
    // A loop without a history is still of use.
    let _ = editor.load_history(history);
    shell.status(
        "Ready",
        ",help lists the commands; Tab completes, Ctrl-C interrupts, and Ctrl-D ends",
    );
    loop {
        editor.set_helper(Some(Assistant { names: listener.names() }));
        let text = match editor.readline(PROMPT) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(cause) => return Err(cannot(&cause)),
        };
        let _ = history.parent().map(std::fs::create_dir_all);
        let _ = editor.append_history(history);
        let outcome = listener.evaluate(&text);
        listener.end_line();
        if let Err(status) = outcome {
            return Ok(status);
        }
    }
}

/// Completes names, and keeps Enter from ending an unfinished form.
struct Assistant {
    /// Sorted.
    names: Vec<String>,
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_delimiter = |c: char| c.is_whitespace() || "()[]{}'`,@\";".contains(c);
        let word = line[..cursor].rsplit(is_delimiter).next().unwrap_or_default();
        let names = self.names.iter().filter(|name| name.starts_with(word));
        // Where no word has been begun, Tab indents.
        let candidates = if word.is_empty() { vec!["  ".into()] } else { names.cloned().collect() };
        Ok((cursor - word.len(), candidates))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_incomplete = Repl::is_incomplete(context.input());
        Ok(if is_incomplete { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}
