//! Finding, ordering and caching modules. A [`Session`] loads each once, and gives each file a [`Job`].
//!
//! Loading and expanding call each other, since a macro may expand into an import. `dialect` and
//! `expand` reach other files only through their job, so the cache knows all that a unit depends on.

mod cache;
mod catalogue;
mod facade;
mod files;
mod host;
mod illustrate;
mod imports;
mod job;
mod libraries;
mod options;
mod paths;
mod program;
mod session;
mod shape;
mod standard;

pub(crate) use catalogue::Exporters;
pub use facade::{Entry, Facade, Facades, expand_facades};
pub use host::{Disk, Host};
pub(crate) use job::Job;
pub use libraries::{Libraries, expand_libraries};
pub use options::{Options, library_dir_of};
pub(crate) use paths::FilePath;
pub use program::{Program, expand_program};
pub(crate) use session::Session;
pub use shape::Shape;
pub use standard::{expand_standard_libraries, standard_exports};
