//! `cargo scheme repl`: the terminal side of the read-eval-print loop.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use cargo_scheme_expander::{Repl, Reply};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::arguments::Language;
use super::cache::Cache;
use super::cargo;
use super::error::{Error, Result};
use super::host::{self, CachingHost};
use super::shell::Shell;

const PROMPT: &str = "> ";
const HISTORY_LENGTH: usize = 1000;

/// Reads and evaluates until the input ends, and gives the exit status.
pub fn converse(language: &Language, shell: &Shell) -> Result<i32> {
    let cache = Cache::open()?;
    let options = host::options(language, Path::new(""), cargo::host_features());
    let settings = host::interpreter_settings("repl".as_ref(), &[])?;
    let history = cache.dir().join("repl-history");
    let repl = &mut Repl::new(&options, CachingHost::new(&cache), settings)?;
    if io::stdin().is_terminal() { edit(repl, &history, shell) } else { Ok(follow(repl, shell)) }
}

/// Piped input gets no prompts. An error does not stop it, unless the input ends inside a form.
fn follow(repl: &mut Repl, shell: &Shell) -> i32 {
    let mut text = String::new();
    loop {
        match repl.read_line() {
            Ok(Some(line)) => text += &(line + "\n"),
            Ok(None) if text.is_empty() => return 0,
            Ok(None) => return show(repl.evaluate(&text), shell).unwrap_or(1),
            Err(reply) => return show(reply, shell).unwrap_or(1),
        }
        if !Repl::is_incomplete(&text)
            && let Some(status) = show(repl.evaluate(&std::mem::take(&mut text)), shell)
        {
            return status;
        }
    }
}

fn edit(repl: &mut Repl, history: &Path, shell: &Shell) -> Result<i32> {
    let cannot =
        |cause: &dyn std::error::Error| Error::new(format!("cannot use the terminal: {cause}"));
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let config = config.max_history_size(HISTORY_LENGTH).map_err(|cause| cannot(&cause))?.build();
    let mut editor =
        Editor::<Assistant, FileHistory>::with_config(config).map_err(|cause| cannot(&cause))?;
    let interrupt = repl.interrupt().clone();
    ctrlc::set_handler(move || interrupt.raise()).map_err(|cause| cannot(&cause))?;
    // A loop without a history is still of use.
    let _ = editor.load_history(history);
    shell.status("Ready", "Tab completes, Ctrl-C interrupts, and Ctrl-D ends");
    loop {
        editor.set_helper(Some(Assistant { names: repl.names() }));
        let text = match editor.readline(PROMPT) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(cause) => return Err(cannot(&cause)),
        };
        let _ = history.parent().map(std::fs::create_dir_all);
        let _ = editor.append_history(history);
        repl.interrupt().take();
        let reply = repl.evaluate(&text);
        repl.end_line();
        if let Some(status) = show(reply, shell) {
            return Ok(status);
        }
    }
}

/// Gives the status that the loop is to end with, if it is to end.
fn show(reply: Reply, shell: &Shell) -> Option<i32> {
    let say = |text: &str| drop(io::stderr().write_all(text.as_bytes()));
    match reply {
        Reply::Done => {}
        Reply::Exit(status) => return Some(status),
        Reply::Refused(diagnostic) => shell.error(&diagnostic, None),
        Reply::Raised(report) => say(&report),
        Reply::Interrupted => say("interrupted\n"),
    }
    None
}

/// Completes names, and keeps Enter from ending an unfinished form.
struct Assistant {
    /// Sorted.
    names: Vec<&'static str>,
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
        let candidates = if word.is_empty() {
            vec!["  ".into()]
        } else {
            names.map(|&name| name.into()).collect()
        };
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
