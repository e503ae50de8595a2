//! The feature identifiers, which `features` lists and `cond-expand` tests.

use std::env::consts::{ARCH, FAMILY, OS};

/// One for each SRFI that is built in.
const SRFIS: &str = "srfi-0 srfi-1 srfi-2 srfi-4 srfi-6 srfi-8 srfi-9 srfi-11 srfi-13 srfi-14 srfi-16 \
    srfi-18 srfi-19 srfi-23 srfi-26 srfi-27 srfi-28 srfi-31 srfi-33 srfi-34 srfi-37 srfi-38 srfi-39 srfi-41 \
    srfi-42 srfi-43 srfi-45 srfi-48 srfi-60 srfi-64 srfi-69 srfi-78 srfi-87 srfi-98 srfi-106 srfi-111 \
    srfi-113 srfi-115 srfi-117 srfi-124 srfi-125 srfi-128 srfi-130 srfi-132 srfi-133 srfi-141 srfi-143 \
    srfi-144 srfi-145 srfi-146 srfi-151 srfi-158 srfi-170 srfi-180 srfi-227";

/// The numbers of the SRFIs that are built in, in order.
pub fn srfi_numbers() -> impl Iterator<Item = &'static str> {
    SRFIS.split(' ').map(|feature| feature.trim_start_matches("srfi-"))
}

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
    /// Those of the language, of the machine, and of the libraries.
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
        features.push("syntax-case");
        features.extend([
            "regexp-non-greedy",
            "regexp-look-around",
            "regexp-backrefs",
            "regexp-unicode",
        ]);
        features.extend(SRFIS.split(' '));
        features.retain(|feature| !feature.is_empty());
        features
    }
}
