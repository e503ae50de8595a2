//! The command line, as a user sees it.

mod cache;
mod commands;
mod native;
mod project;
