//! Directories, and what can be asked about a file without opening it.

use std::time::{SystemTime, UNIX_EPOCH};
use std::{env, fs, io};

use crate::files::{consult, file_fault, raise_file_fault, with_descriptor};
use cargo_scheme_core::confinement::permit;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;
use cargo_scheme_core::value::{Symbol, Text, Value, Vector};

fn or_fault<T>(cx: &mut Cx, verb: &str, name: Text, result: io::Result<T>) -> Option<T> {
    result.map_or_else(|error| file_fault(cx, verb, name, error), Some)
}

/// The same, in the name of `who`.
fn or_raise<T>(
    cx: &mut Cx,
    who: Symbol,
    verb: &str,
    name: Text,
    result: io::Result<T>,
) -> Option<T> {
    result.map_or_else(|error| raise_file_fault(cx, who, verb, name, error), Some)
}

/// A symbolic link is followed, unless `follows_links` is `#f`.
fn metadata(cx: &mut Cx, name: Text, follows_links: Option<Value>) -> io::Result<fs::Metadata> {
    let path = consult(cx, name);
    if follows_links.is_none_or(Value::is_true) {
        fs::metadata(path)
    } else {
        fs::symlink_metadata(path)
    }
}

fn is_directory(cx: &mut Cx, name: Text, follows_links: Option<Value>) -> Option<bool> {
    Some(metadata(cx, name, follows_links).is_ok_and(|file| file.is_dir()))
}

fn is_regular_file(cx: &mut Cx, name: Text, follows_links: Option<Value>) -> Option<bool> {
    Some(metadata(cx, name, follows_links).is_ok_and(|file| file.is_file()))
}

fn is_symbolic_link(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(fs::symlink_metadata(consult(cx, name)).is_ok_and(|file| file.is_symlink()))
}

fn file_size(cx: &mut Cx, name: Text) -> Outcome {
    let file = or_fault(cx, "measure", name, fs::metadata(String::from(name)))?;
    Some(Value::fixnum(file.len() as i64))
}

/// Its mode and, in nanoseconds since 1970, when it was read, written and changed.
fn file_status(cx: &mut Cx, who: Symbol, name: Text, follows_links: Option<Value>) -> Outcome {
    let file = metadata(cx, name, follows_links);
    let file = or_raise(cx, who, "examine", name, file)?;
    let since = |time: io::Result<SystemTime>| {
        let since = time.ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        since.map_or(0, |since| since.as_nanos().min(Value::FIXNUM_MAX as u128) as i64)
    };
    let (read, written) = (since(file.accessed()), since(file.modified()));
    #[cfg(unix)]
    let (mode, changed) = {
        use std::os::unix::fs::MetadataExt;
        let changed = file.ctime().saturating_mul(1_000_000_000).saturating_add(file.ctime_nsec());
        (file.mode() & 0o7777, changed.clamp(0, Value::FIXNUM_MAX))
    };
    #[cfg(not(unix))]
    let (mode, changed) = (if file.permissions().readonly() { 0o444_u32 } else { 0o666 }, written);
    Some(Vector::new(cx, &[mode.into(), read, written, changed].map(Value::fixnum)).value())
}

/// Where a file has no modes, it becomes read-only unless its owner may write it.
fn chmod(cx: &mut Cx, name: Text, mode: usize) -> Option<()> {
    permit(cx, "change a file")?;
    let change = |mut permissions: fs::Permissions| {
        #[cfg(unix)]
        std::os::unix::fs::PermissionsExt::set_mode(&mut permissions, mode as u32);
        #[cfg(not(unix))]
        permissions.set_readonly(mode & 0o200 == 0);
        fs::set_permissions(String::from(name), permissions)
    };
    let result = fs::metadata(String::from(name)).and_then(|file| change(file.permissions()));
    or_fault(cx, "change the mode of", name, result)
}

/// In order, so that the result does not depend on the file system.
fn directory_list(cx: &mut Cx, name: Text) -> Outcome {
    let mut names = Vec::new();
    let listing = with_descriptor(cx, |_| fs::read_dir(String::from(name)))?;
    for entry in or_fault(cx, "list", name, listing)? {
        names.push(or_fault(cx, "list", name, entry)?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    let names: Vec<_> = names.iter().map(|name| Text::from_str(cx, name).value()).collect();
    Some(cx.list(&names))
}

#[cfg_attr(not(unix), allow(unused_mut, unused_variables))]
fn make_directory(cx: &mut Cx, name: Text, mode: Option<usize>) -> Option<()> {
    permit(cx, "make a directory")?;
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, mode.unwrap_or(0o777) as u32);
    or_fault(cx, "create", name, builder.create(String::from(name)))
}

/// Tells whether it could, unless it `must_succeed`.
fn delete_directory(cx: &mut Cx, name: Text, must_succeed: Option<Value>) -> Option<bool> {
    permit(cx, "delete a directory")?;
    match fs::remove_dir(String::from(name)) {
        Err(error) if must_succeed.is_some_and(Value::is_true) => {
            file_fault(cx, "delete", name, error)
        }
        result => Some(result.is_ok()),
    }
}

fn rename_file(cx: &mut Cx, old: Text, new: Text) -> Option<()> {
    permit(cx, "rename a file")?;
    or_fault(cx, "rename", old, fs::rename(String::from(old), String::from(new)))
}

fn current_directory(cx: &mut Cx) -> Option<String> {
    let name = Text::from_str(cx, ".");
    Some(or_fault(cx, "find", name, env::current_dir())?.to_string_lossy().into_owned())
}

fn set_current_directory(cx: &mut Cx, name: Text) -> Option<()> {
    if cx.settings.expanding {
        return cx.fail("expand-time code cannot change the compiler's directory", &[name.value()]);
    }
    or_fault(cx, "enter", name, env::set_current_dir(String::from(name)))
}

fn library_directories(cx: &mut Cx) -> Outcome {
    let mut directories = cx.settings.library_dirs.clone();
    if directories.is_empty() {
        directories.push(".".into());
        let listed = env::var_os("CARGO_SCHEME_PATH");
        directories.extend(listed.as_deref().into_iter().flat_map(platform::split_paths));
    }
    let names = directories.iter().map(|directory| match &*directory.to_string_lossy() {
        "" => Text::from_str(cx, ".").value(),
        name => Text::from_str(cx, name).value(),
    });
    let names: Vec<_> = names.collect();
    Some(cx.list(&names))
}

/// Evaluated code finds its libraries in these too.
fn set_library_directories(cx: &mut Cx, names: Value) -> Option<()> {
    let names = names.items().map(|name| Some(String::from(cx.expect::<Text>(name)?).into()));
    cx.settings.library_dirs = names.collect::<Option<_>>()?;
    Some(())
}

cargo_scheme_core::primitives! {
    checked {
        "file-directory?" => is_directory(name [follows_links]): Writes;
        "file-regular?" => is_regular_file(name [follows_links]): Writes;
        "file-symbolic-link?" => is_symbolic_link(name): Writes;
        "%file-size" => file_size(name): Writes;
        "%file-status" => file_status(who name [follows_links]): Writes;
        "chmod" => chmod(name mode): Writes;
        "directory-list" => directory_list(name): Opens;
        "mkdir" => make_directory(name [mode]): Writes;
        "delete-directory" => delete_directory(name [must_succeed]): Writes;
        "rename-file" => rename_file(old new): Writes;
        "%current-directory" => current_directory(): Writes;
        "%set-current-directory!" => set_current_directory(name): Writes;
        "%library-directories" => library_directories(): Allocates;
        "%set-library-directories!" => set_library_directories(names): Writes;
    }
}
