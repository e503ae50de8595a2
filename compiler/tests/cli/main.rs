//! The command line, as a user sees it.

mod build_script;
mod cache;
mod commands;
mod diagnostics;
mod distribution;
#[cfg(unix)]
mod endings;
mod evaluation;
#[cfg(unix)]
mod failures;
mod full;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod native;
mod packages;
mod project;
#[cfg(unix)]
mod toolchain;
#[cfg(unix)]
mod uncaught;
