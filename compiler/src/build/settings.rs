//! What the command and a `build.rs` tell each other.
//!
//! The command runs Cargo with a [`Request`] in the environment. The two may be of different versions, so
//! the form is JSON, and either passes over a key that it does not know.

use std::env;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::metadata::{is_same_file, strings};

pub const VARIABLE: &str = "CARGO_SCHEME_REQUEST";
/// The end of the path of the unit test that carries a request out.
#[cfg(feature = "cli")]
pub const ENTRY: &str = "__requested::entry";

/// What source means, and where its libraries are.
#[derive(Clone, Default)]
pub struct Settings {
    pub library_dirs: Vec<PathBuf>,
    pub program: Option<PathBuf>,
    pub is_script: bool,
    pub dialect: Option<String>,
    /// Besides those of the target.
    pub features: Vec<String>,
    pub prefers_built_in_srfis: bool,
}

pub enum Request {
    /// Write the script's own settings to this file, and compile nothing.
    Settings(PathBuf),
    /// Add a unit test that runs the program of these settings, with this command line.
    Run(Settings, Vec<String>),
    /// Add one that evaluates for a REPL.
    Listen(Settings),
}

impl Settings {
    pub fn to_json(&self) -> Value {
        json!({
            "library-dirs": Vec::from_iter(self.library_dirs.iter().map(|dir| dir.to_string_lossy())),
            "program": self.program.as_deref().map(Path::to_string_lossy),
            "script": self.is_script,
            "dialect": self.dialect,
            "features": self.features,
            "built-in-srfis": self.prefers_built_in_srfis,
        })
    }

    pub fn from_json(json: &Value) -> Settings {
        Settings {
            library_dirs: strings(&json["library-dirs"]),
            program: json["program"].as_str().map(PathBuf::from),
            is_script: json["script"] == true,
            dialect: json["dialect"].as_str().map(String::from),
            features: strings(&json["features"]),
            prefers_built_in_srfis: json["built-in-srfis"] == true,
        }
    }
}

impl Request {
    /// The value of the variable, for the script of the package in `root`.
    #[cfg(feature = "cli")]
    pub fn addressed_to(&self, root: &Path) -> String {
        let mut json = match self {
            Request::Settings(file) => json!({ "settings": file.to_string_lossy() }),
            Request::Run(settings, words) => json!({ "run": settings.to_json(), "words": words }),
            Request::Listen(settings) => json!({ "listen": settings.to_json() }),
        };
        json["root"] = root.to_string_lossy().into();
        json.to_string()
    }

    /// The one for this script. Those of its dependencies see the variable too.
    pub fn received() -> Option<Request> {
        let json: Value = env::var(VARIABLE).ok()?.parse().ok()?;
        if !is_same_file(json["root"].as_str()?.as_ref(), ".".as_ref()) {
            return None;
        }
        println!("cargo::rerun-if-env-changed={VARIABLE}");
        if let Some(file) = json["settings"].as_str() {
            Some(Request::Settings(file.into()))
        } else if let Some(settings) = json.get("run") {
            Some(Request::Run(Settings::from_json(settings), strings(&json["words"])))
        } else {
            Some(Request::Listen(Settings::from_json(json.get("listen")?)))
        }
    }
}
