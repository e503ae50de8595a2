//! Why a command failed.

use std::io;
use std::path::Path;

use cargo_scheme_expander::Diagnostic;

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error {
    pub diagnostic: Box<Diagnostic>,
    /// The exit status.
    pub status: i32,
}

impl Error {
    /// A failure that is not the source's.
    pub fn new(message: impl Into<String>) -> Error {
        Diagnostic::new(message, None).into()
    }

    /// A mistake in the command line or in the environment.
    pub fn usage(message: impl Into<String>) -> Error {
        Error { status: 2, ..Error::new(message) }
    }

    /// For `map_err`: "cannot `verb` `path`", and the system's reason.
    pub fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Error {
        move |cause| Error::new(format!("cannot {verb} `{}`: {cause}", path.display()))
    }

    pub fn help(mut self, help: impl Into<String>) -> Error {
        self.diagnostic.help.push(help.into());
        self
    }
}

impl From<Box<Diagnostic>> for Error {
    fn from(diagnostic: Box<Diagnostic>) -> Error {
        Error { diagnostic, status: 1 }
    }
}
