//! `file:` URIs.

use std::fmt::Write;
use std::path::{Path, PathBuf};

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = decoded(rest)?;
    match path.strip_prefix('/') {
        Some(with_drive) if cfg!(windows) => Some(with_drive.replace('/', "\\").into()),
        Some(_) => Some(path.into()),
        None => cfg!(windows).then(|| format!("//{path}").into()),
    }
}

pub fn of_path(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        let plain = path.trim_start_matches(r"\\?\").replace('\\', "/");
        path = plain.strip_prefix("UNC/").map_or(format!("/{plain}"), String::from);
    }
    let mut uri = String::from("file://");
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

fn decoded(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}
