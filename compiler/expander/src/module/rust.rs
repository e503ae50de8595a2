//! The Rust in a module: the expander only carries it to the back end.

use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Label, Name, Span};

use super::Fingerprint;

#[derive(Default)]
pub struct Rust {
    pub definitions: Vec<RustDefinition>,
    pub crates: Vec<RustCrate>,
}

pub struct RustDefinition {
    pub name: Name,
    /// The variable in which compiled code puts the procedure, before the module runs.
    pub variable: Label,
    /// An expression whose value is a function.
    pub text: String,
    /// Of the string that holds it.
    pub span: Option<Span>,
}

impl RustDefinition {
    /// The same in every expansion of its module.
    pub fn key(&self) -> u64 {
        let unit = self.variable.unit.0.to_le_bytes();
        Fingerprint::of([&unit[..], self.name.as_str().as_bytes(), self.text.as_bytes()])
            .unit_id()
            .0
    }
}

/// A dependency. Its name is fit for Cargo.
#[derive(PartialEq)]
pub struct RustCrate {
    pub name: Name,
    /// Cargo's keys that take a string, such as `version`. A `path` is absolute.
    pub keys: Vec<(Name, String)>,
    pub features: Vec<String>,
    pub has_default_features: bool,
}

impl RustCrate {
    /// Whether its code can change while the Scheme source does not.
    pub fn is_local(&self) -> bool {
        self.keys.iter().any(|(key, _)| key.as_str() == "path")
    }
}

wire!(struct Rust { definitions, crates });
wire!(struct RustDefinition { name, variable, text, span });
wire!(struct RustCrate { name, keys, features, has_default_features });
