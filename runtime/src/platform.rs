//! What `std` panics for on WebAssembly, where it has no system to ask. `clippy.toml` keeps the rest
//! of the runtime from asking `std` itself.
//!
//! `--cfg cargo_scheme_portable` makes any target do without, and without `asm!`, to test that.
#![allow(clippy::disallowed_methods)]

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};
use std::{env, process, thread};

const IS_WASM: bool = cfg!(any(target_family = "wasm", cargo_scheme_portable));
const IS_BARE: bool = IS_WASM && cfg!(any(target_os = "unknown", cargo_scheme_portable));

/// The time since this was first asked. Without a clock it stands still.
pub fn uptime() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    if IS_BARE { Duration::ZERO } else { START.elapsed() }
}

pub fn date() -> SystemTime {
    if IS_BARE { SystemTime::UNIX_EPOCH } else { SystemTime::now() }
}

pub fn sleep(time: Duration) {
    if !IS_BARE {
        thread::sleep(time);
    }
}

pub fn process_id() -> u32 {
    if IS_WASM { 0 } else { process::id() }
}

pub fn variables() -> Vec<(OsString, OsString)> {
    if IS_BARE { Vec::new() } else { env::vars_os().collect() }
}

/// The directories of a list such as `PATH`.
pub fn split_paths(list: &OsStr) -> Vec<PathBuf> {
    if IS_WASM {
        return list.to_string_lossy().split(':').map(PathBuf::from).collect();
    }
    env::split_paths(list).collect()
}
