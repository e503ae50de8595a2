//! The command line, as a user sees it.

mod cache;
mod commands;
mod evaluation;
mod failures;
mod full;
mod native;
mod packages;
mod project;
