//! Files by name.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::reason;
use crate::io::input::Input;
use crate::io::output::{Buffering, Output};
use crate::io::port::{Content, Device, Port};
use crate::io::stream::Stream;
use crate::machine::{Cx, FaultKind, Outcome};
use crate::value::Text;

fn file_fault<T>(cx: &mut Cx, verb: &str, name: Text, error: io::Error) -> Option<T> {
    let kind = match error.kind() {
        ErrorKind::NotFound => FaultKind::FileMissing,
        ErrorKind::AlreadyExists => FaultKind::FileExists,
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => FaultKind::FileProtected,
        _ => FaultKind::File,
    };
    cx.fail_as(kind, format!("cannot {verb} the file ({})", reason(&error)), &[name.value()])
}

/// The path of a file on which the result of an expansion may depend.
fn consult(cx: &mut Cx, name: Text) -> String {
    let path: String = name.iter().collect();
    if cx.settings.expanding {
        cx.files_consulted.push(path.clone().into());
    }
    path
}

fn open_to_read(cx: &mut Cx, name: Text, content: Content) -> Outcome {
    let path = consult(cx, name);
    let file = match File::open(&path) {
        // Unix opens a directory, and objects only to reading it.
        Ok(file) if file.metadata().is_ok_and(|metadata| metadata.is_dir()) => {
            return file_fault(cx, "open", name, ErrorKind::IsADirectory.into());
        }
        Ok(file) => file,
        Err(error) => return file_fault(cx, "open", name, error),
    };
    let input = Input::from_source(Box::new(Stream::file(file)));
    Some(Port::reading(input, content, Device::File(path)).into_value(cx))
}

fn open_to_write(cx: &mut Cx, name: Text, content: Content) -> Outcome {
    let path: String = name.iter().collect();
    let output = match File::create(&path) {
        Ok(file) => Output::to_sink(Box::new(file), Buffering::Block),
        Err(error) => return file_fault(cx, "create", name, error),
    };
    Some(Port::writing(output, content, Device::File(path)).into_value(cx))
}

fn open_input_file(cx: &mut Cx, name: Text) -> Outcome {
    open_to_read(cx, name, Content::Text)
}

fn open_binary_input_file(cx: &mut Cx, name: Text) -> Outcome {
    open_to_read(cx, name, Content::Bytes)
}

fn open_output_file(cx: &mut Cx, name: Text) -> Outcome {
    open_to_write(cx, name, Content::Text)
}

fn open_binary_output_file(cx: &mut Cx, name: Text) -> Outcome {
    open_to_write(cx, name, Content::Bytes)
}

fn file_exists(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(Path::new(&consult(cx, name)).exists())
}

fn delete_file(cx: &mut Cx, name: Text) -> Option<()> {
    fs::remove_file(name.iter().collect::<String>())
        .map_or_else(|error| file_fault(cx, "delete", name, error), Some)
}

primitives! {
    checked {
        "open-input-file" => open_input_file(name): Writes;
        "open-binary-input-file" => open_binary_input_file(name): Writes;
        "open-output-file" => open_output_file(name): Writes;
        "open-binary-output-file" => open_binary_output_file(name): Writes;
        "file-exists?" => file_exists(name): Writes;
        "delete-file" => delete_file(name): Writes;
    }
}
