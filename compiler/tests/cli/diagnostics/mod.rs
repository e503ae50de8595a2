//! What the compiler says about source that is wrong, odd or endless.

mod help;
mod json;
mod libraries;
mod limits;
mod recovery;
mod rust;
mod saved_files;
mod warnings;

use crate::project::Project;

fn program(text: &str) -> Project {
    Project::new(&[("main.scm", text)])
}

/// What `check` says about a program with errors.
#[track_caller]
fn errors(text: &str) -> String {
    program(text).run("check main.scm").errors(1)
}

/// One line for each diagnostic in `report`: its position, and its message.
fn outline(report: &str) -> String {
    let lines: Vec<_> = report.lines().collect();
    let entry = |pair: &[&str]| {
        let position = pair[1].trim_start().strip_prefix("--> ")?;
        Some(format!("{position} {}\n", pair[0]))
    };
    lines.windows(2).filter_map(entry).collect()
}
