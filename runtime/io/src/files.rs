//! Files by name.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

use super::transcoders::MaybeTranscoder;
use cargo_scheme_core::confinement::{is_confined, permit};
use cargo_scheme_core::data::condition;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::output::{Buffering, Output};
use cargo_scheme_core::io::port::{Content, Device, Port, reason};
use cargo_scheme_core::io::stream::{Pipe, Stream};
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::value::{Symbol, Text, Value};

/// How a file is opened. The last three matter only if it is written.
#[derive(Clone, Copy)]
struct Access {
    reads: bool,
    writes: bool,
    buffering: Buffering,
    may_create: bool,
    may_exist: bool,
    truncates: bool,
}

const WRITE: Access = Access {
    reads: false,
    writes: true,
    buffering: Buffering::Block,
    may_create: true,
    may_exist: true,
    truncates: true,
};
const READ: Access = Access { reads: true, writes: false, ..WRITE };

impl Access {
    fn open_file(self, path: &str) -> io::Result<File> {
        let mut options = File::options();
        options.read(self.reads);
        if self.writes {
            options.write(true).truncate(self.truncates);
            options.create(self.may_create).create_new(!self.may_exist);
        }
        let is_read_only = || fs::metadata(path).is_ok_and(|it| it.permissions().readonly());
        match options.open(path) {
            // Unix opens a directory, and objects only to reading it.
            Ok(file) if !self.writes && file.metadata().is_ok_and(|it| it.is_dir()) => {
                Err(ErrorKind::IsADirectory.into())
            }
            Err(error)
                if error.kind() == ErrorKind::PermissionDenied && self.writes && is_read_only() =>
            {
                Err(io::Error::new(ErrorKind::ReadOnlyFilesystem, "it is read-only"))
            }
            result => result,
        }
    }

    fn open_port(self, cx: &mut Cx, name: Text, content: Content) -> io::Result<Port> {
        let path = if self.reads { consult(cx, name) } else { name.iter().collect() };
        Ok(port_on(
            self.open_file(&path)?,
            path,
            [self.reads, self.writes],
            self.buffering,
            content,
        ))
    }

    /// Confined code may only read, and not from a pipe or a device, such as the process's own input.
    fn permit(self, cx: &mut Cx, name: Text) -> Option<()> {
        let is_special = || fs::metadata(String::from(name)).is_ok_and(|it| !it.is_file());
        if self.writes {
            permit(cx, "write a file")
        } else if is_confined() && is_special() {
            permit(cx, "open anything but an ordinary file")
        } else {
            Some(())
        }
    }

    fn open(self, cx: &mut Cx, name: Text, content: Content) -> Outcome {
        self.permit(cx, name)?;
        match with_descriptor(cx, |cx| self.open_port(cx, name, content))? {
            Ok(port) => Some(port.into_value(cx)),
            Err(error) => file_fault(cx, self.verb(), name, error),
        }
    }

    fn verb(self) -> &'static str {
        if self.writes && self.may_create { "create" } else { "open" }
    }
}

pub fn port_on(
    file: File,
    name: String,
    [reads, writes]: [bool; 2],
    buffering: Buffering,
    content: Content,
) -> Port {
    let file = Arc::new(file);
    let device = Device::File(name, Arc::downgrade(&file));
    let input =
        reads.then(|| Input::from_source(Box::new(Stream::file(Arc::clone(&file), buffering))));
    let output = writes.then(|| {
        let may_wait = file.metadata().is_ok_and(|metadata| !metadata.is_file());
        Output::to_sink(
            if may_wait { Box::new(Pipe::new(file)) } else { Box::new(file) },
            buffering,
        )
    });
    Port::new(input, output, content, device, None)
}

/// Calls `open`, for a primitive that `Opens`. Ports that the program has dropped hold their descriptors
/// until they are collected, so the first time that none is left, the primitive starts again after that.
pub fn with_descriptor<T>(
    cx: &mut Cx,
    open: impl FnOnce(&mut Cx) -> io::Result<T>,
) -> Option<io::Result<T>> {
    let (is_second_try, result) = (std::mem::take(&mut cx.lacked_descriptor), open(cx));
    if is_second_try || !result.as_ref().is_err_and(is_for_want_of_descriptors) {
        return Some(result);
    }
    cx.lacked_descriptor = true;
    cx.heap.request_major_collection();
    cx.retry_after(cargo_scheme_core::primitives::procedure::values.value(), &[])
}

#[cfg(unix)]
fn is_for_want_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

#[cfg(not(unix))]
fn is_for_want_of_descriptors(_: &io::Error) -> bool {
    false
}

fn describe_fault(verb: &str, error: io::Error) -> (FaultKind, String) {
    (FaultKind::for_file(&error), format!("cannot {verb} the file ({})", reason(&error)))
}

pub(crate) fn file_fault<T>(cx: &mut Cx, verb: &str, name: Text, error: io::Error) -> Option<T> {
    let (kind, message) = describe_fault(verb, error);
    cx.fail_as(kind, message, &[name.value()])
}

/// The same, in the name of `who`.
pub(crate) fn raise_file_fault<T>(
    cx: &mut Cx,
    who: Symbol,
    verb: &str,
    name: Text,
    error: io::Error,
) -> Option<T> {
    let (kind, message) = describe_fault(verb, error);
    let payload = condition::from_fault(cx, kind, Some(who.name()), &message, &[name.value()]);
    cx.raise(payload)
}

/// The path of a file on which the result of an expansion may depend.
pub fn consult(cx: &mut Cx, name: Text) -> String {
    let path = String::from(name);
    if cx.settings.expanding {
        cx.files_consulted.push(path.clone().into());
    }
    path
}

fn open_input_file(cx: &mut Cx, name: Text) -> Outcome {
    READ.open(cx, name, Content::Text)
}

fn open_binary_input_file(cx: &mut Cx, name: Text) -> Outcome {
    READ.open(cx, name, Content::Bytes)
}

fn open_output_file(cx: &mut Cx, name: Text) -> Outcome {
    WRITE.open(cx, name, Content::Text)
}

fn open_binary_output_file(cx: &mut Cx, name: Text) -> Outcome {
    WRITE.open(cx, name, Content::Bytes)
}

/// R6RS does not overwrite a file unless it is asked to.
fn r6rs_open_output_file(cx: &mut Cx, name: Text) -> Outcome {
    Access { may_exist: false, ..WRITE }.open(cx, name, Content::Text)
}

/// `options` lists `read`, `write` or both, and the symbols of R6RS's file options.
fn open_file_port(
    cx: &mut Cx,
    who: Symbol,
    name: Text,
    options: Value,
    buffering: Buffering,
    transcoder: MaybeTranscoder,
) -> Outcome {
    let has = |name| options.items().filter_map(Value::as_symbol).any(|it| it.name() == name);
    let access = Access {
        reads: has("read"),
        writes: has("write"),
        buffering,
        may_create: !has("no-create"),
        may_exist: has("no-create") || has("no-fail"),
        truncates: !has("no-truncate"),
    };
    access.permit(cx, name)?;
    match with_descriptor(cx, |cx| access.open_port(cx, name, Content::Bytes))? {
        Ok(port) => Some(transcoder.apply(cx, port)),
        Err(error) => raise_file_fault(cx, who, access.verb(), name, error),
    }
}

fn file_exists(cx: &mut Cx, name: Text) -> Option<bool> {
    Some(Path::new(&consult(cx, name)).exists())
}

fn delete_file(cx: &mut Cx, name: Text) -> Option<()> {
    permit(cx, "delete a file")?;
    fs::remove_file(String::from(name))
        .map_or_else(|error| file_fault(cx, "delete", name, error), Some)
}

cargo_scheme_core::primitives! {
    checked {
        "open-input-file" => open_input_file(name): Opens;
        "open-binary-input-file" => open_binary_input_file(name): Opens;
        "open-output-file" => open_output_file(name): Opens;
        "open-binary-output-file" => open_binary_output_file(name): Opens;
        "r6rs:open-output-file" => r6rs_open_output_file(name): Opens;
        "%open-file-port" => open_file_port(who name options buffering transcoder): Opens;
        "file-exists?" => file_exists(name): Writes;
        "delete-file" => delete_file(name): Writes;
    }
}
