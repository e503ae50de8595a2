//! The command line, as a user sees it.

mod build_script;
mod cache;
#[cfg(unix)]
mod closed_pipes;
mod commands;
#[cfg(unix)]
mod configuration;
mod dependencies;
mod diagnostics;
mod distribution;
#[cfg(unix)]
mod endings;
mod evaluation;
#[cfg(unix)]
mod failures;
mod full;
mod hosting;
mod linking;
mod loads;
mod lsp;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod native;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod no_locks;
mod packages;
mod passes;
mod positions;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod profile;
mod project;
mod repl;
mod scripts;
mod search;
#[cfg(unix)]
mod signal_handlers;
#[cfg(unix)]
mod threads;
mod toolchain;
#[cfg(unix)]
mod uncaught;
