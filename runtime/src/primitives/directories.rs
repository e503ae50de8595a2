//! Directories, and what can be asked about a file without opening it.

use std::{env, fs, io};

use super::ports::files::{consult, file_fault, with_descriptor};
use crate::machine::{Cx, Outcome};
use crate::platform;
use crate::value::{Text, Value};

fn or_fault<T>(cx: &mut Cx, verb: &str, name: Text, result: io::Result<T>) -> Option<T> {
    result.map_or_else(|error| file_fault(cx, verb, name, error), Some)
}

fn is_directory(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(fs::metadata(consult(cx, name)).is_ok_and(|file| file.is_dir()))
}

fn is_regular_file(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(fs::metadata(consult(cx, name)).is_ok_and(|file| file.is_file()))
}

fn is_symbolic_link(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(fs::symlink_metadata(consult(cx, name)).is_ok_and(|file| file.is_symlink()))
}

fn file_size(cx: &mut Cx, name: Text) -> Outcome {
    let file = or_fault(cx, "measure", name, fs::metadata(String::from(name)))?;
    Some(Value::fixnum(file.len() as i64))
}

/// In nanoseconds since 1970.
fn file_modified(cx: &mut Cx, name: Text) -> Outcome {
    let time =
        or_fault(cx, "date", name, fs::metadata(String::from(name)).and_then(|it| it.modified()))?;
    let since = time.duration_since(std::time::UNIX_EPOCH).unwrap_or_default();
    Some(Value::fixnum(since.as_nanos().min((1 << 62) - 1) as i64))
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

fn make_directory(cx: &mut Cx, name: Text) -> Option<()> {
    or_fault(cx, "create", name, fs::create_dir(String::from(name)))
}

/// Tells whether it could, unless it `must_succeed`.
fn delete_directory(cx: &mut Cx, name: Text, must_succeed: Option<Value>) -> Option<bool> {
    match fs::remove_dir(String::from(name)) {
        Err(error) if must_succeed.is_some_and(Value::is_true) => {
            file_fault(cx, "delete", name, error)
        }
        result => Some(result.is_ok()),
    }
}

fn rename_file(cx: &mut Cx, old: Text, new: Text) -> Option<()> {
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

primitives! {
    checked {
        "file-directory?" => is_directory(name): Writes;
        "file-regular?" => is_regular_file(name): Writes;
        "file-symbolic-link?" => is_symbolic_link(name): Writes;
        "%file-size" => file_size(name): Writes;
        "%file-modified" => file_modified(name): Writes;
        "directory-list" => directory_list(name): Opens;
        "mkdir" => make_directory(name): Writes;
        "delete-directory" => delete_directory(name [must_succeed]): Writes;
        "rename-file" => rename_file(old new): Writes;
        "%current-directory" => current_directory(): Writes;
        "%set-current-directory!" => set_current_directory(name): Writes;
        "%library-directories" => library_directories(): Allocates;
    }
}
