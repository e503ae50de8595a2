//! The feature identifiers, which `features` lists and `cond-expand` tests.

use std::env::consts::{ARCH, FAMILY, OS};

/// Those of the language, then those of the machine that this code was compiled for.
pub fn features() -> Vec<&'static str> {
    let mut features = vec![
        "r7rs",
        "cargo-scheme",
        "exact-closed",
        "exact-complex",
        "ratios",
        "ieee-float",
        "full-unicode",
        OS,
    ];
    features.extend(match OS {
        "linux" => &["gnu-linux"][..],
        "macos" => &["darwin"],
        "freebsd" | "netbsd" | "openbsd" | "dragonfly" => &["bsd"],
        _ => &[],
    });
    features.extend(match FAMILY {
        "unix" => &["unix", "posix"][..],
        _ => &[],
    });
    features.push(match ARCH {
        "x86" => "i386",
        "x86_64" => "x86-64",
        "powerpc" => "ppc",
        other => other,
    });
    features.extend(match (usize::BITS, FAMILY) {
        (32, _) => Some("ilp32"),
        (64, "unix") => Some("lp64"),
        _ => None,
    });
    features.push(if cfg!(target_endian = "little") { "little-endian" } else { "big-endian" });
    features.retain(|feature| !feature.is_empty());
    features
}
