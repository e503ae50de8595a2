//! What a module is in every dialect: a `Declaration` before it is expanded, and a [`Unit`] after.
//!
//! Plain data. It knows nothing of files, or of how a body is expanded.

mod declaration;
mod evaluation;
mod fingerprint;
mod import;
mod interface;
mod name;
mod policy;
mod rust;
mod synonyms;
mod unit;

pub(crate) use declaration::{Declaration, Export, Provision};
pub(crate) use evaluation::{Evaluation, Inside, Interaction, Mention, Need};
pub use fingerprint::Fingerprint;
pub(crate) use import::{FilePath, Import, ImportSet, Imported, Origin};
pub(crate) use interface::{ExpandTime, Interface, Meaning, ModuleBinding, Rule, Template};
pub use name::LibraryName;
pub(crate) use name::{EXTENSIONS, LAST_RESORT, VersionReference};
pub use policy::Dialect;
pub(crate) use policy::{Assigners, PhaseHelp, Phases, Policy, Redefinition};
pub use rust::{Rust, RustCrate, RustDefinition};
pub(crate) use synonyms::Srfi;
pub(crate) use unit::Warning;
pub use unit::{Code, Unit};
