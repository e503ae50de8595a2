//! What a module is in every dialect: a [`Declaration`] before it is expanded, and a [`Unit`] after.
//!
//! Plain data. It knows nothing of files, or of how a body is expanded.

mod declaration;
mod fingerprint;
mod import;
mod name;
mod policy;
mod rust;
mod unit;

pub(crate) use declaration::{Declaration, Export};
pub use fingerprint::Fingerprint;
pub(crate) use import::{Import, ImportSet, Imported, Origin};
pub use name::LibraryName;
pub(crate) use name::{EXTENSIONS, LAST_RESORT, VersionReference};
pub use policy::Dialect;
pub(crate) use policy::{PhaseHelp, Policy};
pub use rust::{Rust, RustCrate, RustDefinition};
pub use unit::Unit;
pub(crate) use unit::{
    Evaluation, ExpandTime, Interaction, Interface, Meaning, Mention, Rule, Template, Warning,
};
