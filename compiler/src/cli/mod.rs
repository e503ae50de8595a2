//! The `cargo scheme` command.
//!
//! `arguments` parses the command line, and `compile`, `profile`, `repl` and `package` carry it out. For them `host`
//! expands the source, `cargo` makes packages of it and builds them, and `cache` keeps what both made.
//! All that is said to the user goes through `shell`.

mod arguments;
mod cache;
mod cargo;
mod compile;
mod define_rust;
mod error;
mod executable;
mod files;
mod host;
mod inventory;
mod json;
mod lsp;
mod package;
mod profile;
mod repl;
mod script;
mod shell;

use std::ffi::OsString;

use cargo_scheme_expander::with_deep_stack;

use self::arguments::{Action, Request};
use self::cache::Cache;
use self::error::{Error, Result};
use self::package::Configuration;
use self::shell::Shell;

/// Carries out a command line, and gives the exit status.
pub fn main(words: Vec<OsString>) -> i32 {
    let (request, shell) = arguments::parse(words);
    crate::extensions::link();
    let mut compiled = None;
    let outcome = match &request {
        Request::Compile(file, flags, action) => on_deep_stack(|| {
            let configuration = &Configuration::around(flags, &shell);
            let path = compiled.insert(compile::subject(file.as_deref(), configuration, action)?);
            match action {
                Action::Check if path.is_dir() => {
                    compile::check_libraries(path, flags, configuration, &shell)
                }
                _ => compile::file(path, flags, configuration, action, &shell),
            }
        }),
        Request::Test(paths, flags, engine) => package::test(paths, flags, *engine, &shell),
        Request::New(dir, template, dependency) => {
            package::create(dir, *template, dependency, &shell).map(|()| 0)
        }
        Request::Lsp(flags) => lsp::serve(flags),
        Request::Repl(file, flags) => {
            on_deep_stack(|| repl::converse(file.as_ref(), flags, &shell))
        }
        Request::Eval(texts, flags) => on_deep_stack(|| repl::evaluate(texts, flags, &shell)),
        Request::Clean => clean(&shell).map(|()| 0),
    };
    outcome.unwrap_or_else(|error| {
        shell.error(&error.diagnostic, compiled.as_deref());
        shell.finished(false);
        error.status
    })
}

fn on_deep_stack(work: impl FnOnce() -> Result<i32> + Send) -> Result<i32> {
    with_deep_stack(work).map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?
}

fn clean(shell: &Shell) -> Result<()> {
    let cache = Cache::locate()?;
    if cache.dir().exists() {
        cache.lock(shell)?.empty()?;
    }
    shell.status("Emptied", cache.dir().display());
    Ok(())
}
