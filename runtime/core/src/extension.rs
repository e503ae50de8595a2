//! Extensions: crates of primitives, which only the programs that use them compile and link.
//!
//! The compiler knows nothing of their rows. The library `(cargo-scheme extensions json)` looks up
//! each procedure of the extension `json` by its name, as it starts:
//!
//! ```scheme
//! (define-extension json %json-read %json-write)
//! ```

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::primitives::Primitive;

pub struct Extension {
    /// Its package is `cargo-scheme-` and this.
    pub name: &'static str,
    pub tables: &'static [&'static [Primitive]],
}

/// What is linked is a fact about the process, so every Scheme in it shares this.
fn linked() -> MutexGuard<'static, Vec<&'static Extension>> {
    static LINKED: Mutex<Vec<&Extension>> = Mutex::new(Vec::new());
    LINKED.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Extension {
    /// Lets Scheme code find it from now on.
    pub fn link(&'static self) {
        let mut linked = linked();
        if linked.iter().all(|other| other.name != self.name) {
            linked.push(self);
        }
    }

    pub fn named(name: &str) -> Option<&'static Extension> {
        linked().iter().copied().find(|extension| extension.name == name)
    }

    pub fn primitives(&self) -> impl Iterator<Item = &'static Primitive> {
        self.tables.iter().copied().flatten()
    }
}

/// Makes the crate the extension of this name, with the `primitives!` tables of these modules.
#[doc(hidden)]
#[macro_export]
macro_rules! extension {
    ($name:literal: $($($area:ident)::+)*) => {
        #[doc(hidden)]
        pub static EXTENSION: $crate::extension::Extension =
            $crate::extension::Extension { name: $name, tables: &[$($($area)::+::TABLE),*] };

        /// Where the compiler's build script finds the source that it carries.
        #[doc(hidden)]
        pub const PACKAGE_DIR: &str = env!("CARGO_MANIFEST_DIR");
    };
}
