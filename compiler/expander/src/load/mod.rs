//! Finding, ordering and caching modules. A [`Session`] loads each once, and is the loader of each
//! expansion.

mod assignable;
mod cache;
mod catalogue;
mod editing;
mod equality;
mod facade;
mod files;
mod grants;
mod host;
mod illustrate;
mod include;
mod libraries;
mod loader;
mod loads;
mod options;
mod paths;
mod program;
mod reload;
mod search;
mod session;
mod shape;
mod standard;

pub use editing::Analyser;
pub use facade::{Entry, Facade, Facades, expand_facades};
pub use host::{Browser, Disk, Host};
pub use libraries::{Libraries, expand_libraries};
pub use options::{Options, akku_dir, dialect_of, library_dir_of};
pub use program::{Program, expand_program, index_program};
pub(crate) use reload::Replacement;
pub(crate) use session::Session;
pub use shape::Shape;
pub use standard::{standard_exports, standard_image};
