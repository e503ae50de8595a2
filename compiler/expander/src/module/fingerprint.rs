//! A hash of content, by which units are named and cached.

use std::fmt;

use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::syntax::wire;
use sha2::{Digest, Sha256};

/// It prints as hexadecimal, and a precision shortens it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Fingerprint(pub [u8; 32]);

wire!(struct Fingerprint { 0 });

impl Fingerprint {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> Fingerprint {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update((part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        Fingerprint(hasher.finalize().into())
    }

    pub fn unit_id(self) -> UnitId {
        UnitId(self.0[..8].iter().fold(0, |id, &byte| id << 8 | u64::from(byte)))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    }
}
