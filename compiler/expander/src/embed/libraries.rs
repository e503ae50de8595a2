//! What a crate that evaluates code carries.

use std::fmt;

use cargo_scheme_runtime::{Error, Scheme};

use super::evaluator::Embedded;
use crate::run::Image;

/// The libraries of a crate, macros included, and the standard ones.
///
/// After `Build::with_eval`, the generated modules have one of these as `LIBRARIES`.
pub struct CompiledLibraries {
    pub(super) image: Image,
    /// What `cond-expand` takes to be true.
    pub(super) features: &'static [&'static str],
}

impl CompiledLibraries {
    #[doc(hidden)]
    pub const fn new(image: Image, features: &'static [&'static str]) -> CompiledLibraries {
        CompiledLibraries { image, features }
    }

    /// Lets the code in `scheme` evaluate, and import these libraries.
    #[doc(hidden)]
    pub fn serve(&'static self, scheme: &mut Scheme) -> Result<(), Error> {
        scheme.evaluator(|| Embedded::new(self))?.adopt(self)
    }
}

impl fmt::Debug for CompiledLibraries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompiledLibraries").finish_non_exhaustive()
    }
}
