//! The feature identifiers, which `features` lists and `cond-expand` tests.

use std::env::consts::{ARCH, FAMILY, OS};

/// Those of the machine that this code was compiled for.
pub fn features() -> Vec<&'static str> {
    let (pointer_bits, is_little_endian) = (usize::BITS, cfg!(target_endian = "little"));
    Platform { os: OS, family: FAMILY, arch: ARCH, pointer_bits, is_little_endian }.features()
}

/// A machine, in the words of Rust's `cfg`.
pub struct Platform<'a> {
    pub os: &'a str,
    pub family: &'a str,
    pub arch: &'a str,
    pub pointer_bits: u32,
    pub is_little_endian: bool,
}

impl<'a> Platform<'a> {
    /// Those of the language, then those of the machine.
    pub fn features(&self) -> Vec<&'a str> {
        let mut features = vec![
            "r7rs",
            "cargo-scheme",
            "exact-closed",
            "exact-complex",
            "ratios",
            "ieee-float",
            "full-unicode",
            self.os,
        ];
        features.extend(match self.os {
            "linux" => &["gnu-linux"][..],
            "macos" => &["darwin"],
            "freebsd" | "netbsd" | "openbsd" | "dragonfly" => &["bsd"],
            _ => &[],
        });
        features.extend(match self.family {
            "unix" => &["unix", "posix"][..],
            _ => &[],
        });
        features.push(match self.arch {
            "x86" => "i386",
            "x86_64" => "x86-64",
            "powerpc" => "ppc",
            other => other,
        });
        features.extend(match (self.pointer_bits, self.family) {
            (32, _) => Some("ilp32"),
            (64, "unix") => Some("lp64"),
            _ => None,
        });
        features.push(if self.is_little_endian { "little-endian" } else { "big-endian" });
        features.retain(|feature| !feature.is_empty());
        features
    }
}
