//! What Cargo says of a build, in JSON.

use std::path::PathBuf;

use serde_json::Value;

use crate::cli::cache::Artifact;

/// The words of Unix and of Windows for a disk that takes no more.
const NO_ROOM: [&str; 3] =
    ["No space left on device", "Disk quota exceeded", "not enough space on the disk"];

#[derive(Default)]
pub struct Messages {
    pub executable: Option<PathBuf>,
    /// All else that the build made or used.
    pub artifacts: Vec<Artifact>,
    /// The `compiler-message` lines, which hold rustc's diagnostics.
    pub diagnostics: Vec<Value>,
    /// One of them is about a path that leads nowhere, as that of a crate does if nothing names it.
    pub has_unresolved_path: bool,
    /// Cargo said nothing, as when it stops because it cannot get a dependency.
    pub is_empty: bool,
    /// A failure that lies with the machine. It is the same for every crate that meets it.
    pub obstacle: Option<Obstacle>,
}

pub enum Obstacle {
    /// With the linker's name.
    MissingLinker(String),
    MissingTarget,
    /// With the system's words for it.
    NoRoom(&'static str),
}

impl Messages {
    pub fn parse(output: &[u8]) -> Messages {
        let mut messages = Messages { is_empty: output.is_empty(), ..Messages::default() };
        for line in output.split(|&byte| byte == b'\n') {
            let Ok(line) = serde_json::from_slice::<Value>(line) else { continue };
            if let Some(executable) = line["executable"].as_str() {
                messages.executable = Some(executable.into());
            } else if let Some(files) = line["filenames"].as_array() {
                let artifact =
                    |path: &str| Artifact { path: path.into(), is_fresh: line["fresh"] == true };
                messages.artifacts.extend(files.iter().filter_map(Value::as_str).map(artifact));
            } else if line["message"]["rendered"].is_string() {
                messages.obstacle = messages.obstacle.or_else(|| obstacle(&line["message"]));
                let code = line["message"]["code"]["code"].as_str();
                messages.has_unresolved_path |= matches!(code, Some("E0432" | "E0433"));
                messages.diagnostics.push(line);
            }
        }
        messages
    }
}

fn obstacle(diagnostic: &Value) -> Option<Obstacle> {
    let message = diagnostic["message"].as_str().filter(|_| diagnostic["level"] == "error")?;
    if let Some(linker) =
        message.strip_prefix("linker `").and_then(|it| it.strip_suffix("` not found"))
    {
        return Some(Obstacle::MissingLinker(linker.into()));
    } else if matches!(message, "can't find crate for `core`" | "can't find crate for `std`") {
        return Some(Obstacle::MissingTarget);
    }
    // What a linker said is in a note. An error with a position may only be quoting the source.
    let is_placed = diagnostic["spans"].as_array().is_some_and(|spans| !spans.is_empty());
    let rendered = diagnostic["rendered"].as_str().filter(|_| !is_placed)?;
    NO_ROOM.into_iter().find(|words| rendered.contains(words)).map(Obstacle::NoRoom)
}
