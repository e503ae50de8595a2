//! `cargo scheme lsp`: a language server, in two processes.
//!
//! The `supervisor` talks to the editor, and runs no Scheme. It hands one job at a time to a `worker`,
//! whose macros are confined, and replaces one that hangs or dies. There `workspace` has the files and
//! their analyses, and `features` answers each request from those.

mod features;
mod protocol;
mod supervisor;
mod worker;
mod workspace;

use std::env;

use super::arguments::Flags;
use super::error::Result;

/// The supervisor starts the same command with this variable set.
const WORKER_VARIABLE: &str = "CARGO_SCHEME_LSP_WORKER";

/// Serves until the editor has done, and gives the exit status.
pub fn serve(flags: &Flags) -> Result<i32> {
    match env::var_os(WORKER_VARIABLE) {
        Some(_) => super::on_deep_stack(|| worker::serve(&flags.language)),
        None => supervisor::serve(),
    }
}
