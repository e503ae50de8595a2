//! What LLVM is told about the code, and cannot see for itself.

/// The path that calls this is rare. It stays a branch, too, and does not become conditional moves.
#[cold]
#[inline]
pub fn unlikely() {}
