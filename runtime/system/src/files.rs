//! SRFI 170's procedures that open, make, change and examine files.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::sync::Arc;

use cargo_scheme_core::io::output::Buffering;
use cargo_scheme_core::io::port::{Content, Device, Port};
use cargo_scheme_core::io::standard::StandardStream;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;
use cargo_scheme_core::value::{Argument, Symbol, Text, Value, Vector};
use cargo_scheme_io::files::{consult, port_on, with_descriptor};

use crate::failure::{Attempt, named_error};
use crate::os::{self, NewTime, OpenFlags};
use crate::values::{Mode, integer, text};

// Ports

#[derive(Clone, Copy)]
struct PortType {
    reads: bool,
    writes: bool,
    content: Content,
}

impl Argument for PortType {
    const EXPECTED: &'static str = "a port type";

    fn accept(value: Value) -> Option<PortType> {
        let (reads, writes, content) = match value.as_symbol()?.name() {
            "binary-input" => (true, false, Content::Bytes),
            "textual-input" => (true, false, Content::Text),
            "binary-output" => (false, true, Content::Bytes),
            "textual-output" => (false, true, Content::Text),
            "binary-input/output" => (true, true, Content::Bytes),
            _ => return None,
        };
        Some(PortType { reads, writes, content })
    }
}

impl PortType {
    fn port(self, cx: &mut Cx, file: File, name: String, buffering: Option<Buffering>) -> Value {
        let buffering = buffering.unwrap_or_default();
        port_on(file, name, [self.reads, self.writes], buffering, self.content).into_value(cx)
    }
}

impl Argument for OpenFlags {
    const EXPECTED: &'static str = "a sum of open/ flags";

    /// The bits are those of the constants in `(srfi 170)`.
    fn accept(value: Value) -> Option<OpenFlags> {
        let bits = value.as_fixnum().filter(|bits| (0..32).contains(bits))?;
        let [append, create, exclusive, nofollow, truncate] =
            [1, 2, 4, 8, 16].map(|bit| bits & bit != 0);
        Some(OpenFlags { append, create, exclusive, nofollow, truncate })
    }
}

fn open_file(
    cx: &mut Cx,
    name: Text,
    port_type: PortType,
    flags: OpenFlags,
    mode: Option<Mode>,
    buffering: Option<Buffering>,
) -> Outcome {
    let PortType { reads, writes, .. } = port_type;
    let path = if reads { consult(cx, name) } else { name.into() };
    let mode = mode.map_or(0o666, |mode| mode.0);
    let file = with_descriptor(cx, |_| os::open(&path, [reads, writes], flags, mode))?;
    let file = Attempt::on_file("open-file", "open the file", &[name.value()]).check(cx, file)?;
    Some(port_type.port(cx, file, path, buffering))
}

fn descriptor_to_port(
    cx: &mut Cx,
    descriptor: i64,
    port_type: PortType,
    buffering: Option<Buffering>,
) -> Outcome {
    let number = descriptor.try_into().unwrap_or(-1);
    let holds_it = |port: &Port| match &port.device {
        Device::File(_, file) => {
            file.upgrade().is_some_and(|file| platform::descriptor_of(&file) == Some(number))
        }
        _ => false,
    };
    // Two ports would each close it, and the second might close another file.
    let file = if cx.all_foreign::<Port>().any(|port| holds_it(&port)) {
        Err(named_error("EBUSY", "another port has it"))
    } else {
        with_descriptor(cx, |_| platform::adopt_descriptor(number))?
    };
    let file = Attempt::new("fd->port", "open the descriptor", &[Value::fixnum(descriptor)])
        .check(cx, file)?;
    Some(port_type.port(cx, file, format!("fd {descriptor}"), buffering))
}

fn is_terminal(cx: &mut Cx, value: Value) -> Option<bool> {
    let port = value.as_foreign::<Port>().or_else(|| cx.wrong_type("a port", value))?;
    let answer = check_open(port).map(|()| match &port.device {
        Device::Standard(StandardStream::Input) => io::stdin().is_terminal(),
        Device::Standard(StandardStream::Output) => io::stdout().is_terminal(),
        Device::Standard(StandardStream::Error) => io::stderr().is_terminal(),
        Device::File(_, file) => file.upgrade().is_some_and(|file| file.is_terminal()),
        Device::String | Device::Bytevector | Device::Custom(_) => false,
    });
    Attempt::new("terminal?", "examine the port", &[value]).check(cx, answer)
}

fn check_open(port: &Port) -> io::Result<()> {
    if port.is_open() { Ok(()) } else { Err(named_error("EBADF", "the port is closed")) }
}

/// The file behind a port, with all that has been written to the port.
fn file_behind(port: &Port) -> io::Result<Arc<File>> {
    check_open(port)?;
    port.output.borrow_mut().flush()?;
    let duplicate = |descriptor| platform::adopt_descriptor(descriptor).map(Arc::new);
    match &port.device {
        Device::Standard(StandardStream::Input) => return duplicate(0),
        Device::Standard(StandardStream::Output) => return duplicate(1),
        Device::Standard(StandardStream::Error) => return duplicate(2),
        Device::File(_, file) => file.upgrade(),
        Device::String | Device::Bytevector | Device::Custom(_) => None,
    }
    .ok_or_else(|| named_error("EBADF", "the port is not on a file"))
}

/// Examines or changes a file that is given by its name or by a port.
fn by_name_or_port<T>(
    cx: &mut Cx,
    file: Value,
    by_name: impl FnOnce(&str) -> io::Result<T>,
    by_port: impl FnOnce(&File) -> io::Result<T>,
) -> Option<io::Result<T>> {
    match (file.as_text(), file.as_foreign::<Port>()) {
        (Some(name), _) => Some(by_name(&consult(cx, name))),
        (_, Some(port)) => with_descriptor(cx, |_| by_port(&*file_behind(port)?)),
        _ => cx.wrong_type("a file name or a port", file),
    }
}

// Names

fn create_fifo(cx: &mut Cx, name: Text, mode: Option<Mode>) -> Option<()> {
    let result = os::create_fifo(&String::from(name), mode.map_or(0o664, |mode| mode.0));
    Attempt::on_file("create-fifo", "create the fifo", &[name.value()]).check(cx, result)
}

/// Of the two names of a link or a renaming, the one that `result` is about comes first.
fn by_blame(result: &io::Result<()>, old: Text, new: Text) -> [Value; 2] {
    let is_taken = result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AlreadyExists);
    if is_taken { [new.value(), old.value()] } else { [old.value(), new.value()] }
}

fn create_hard_link(cx: &mut Cx, old: Text, new: Text) -> Option<()> {
    let result = fs::hard_link(String::from(old), String::from(new));
    let names = by_blame(&result, old, new);
    Attempt::on_file("create-hard-link", "create the link", &names).check(cx, result)
}

fn create_symlink(cx: &mut Cx, target: Text, link: Text) -> Option<()> {
    let result = os::create_symlink(&String::from(target), &String::from(link));
    Attempt::on_file("create-symlink", "create the link", &[link.value()]).check(cx, result)
}

fn read_symlink(cx: &mut Cx, name: Text) -> Outcome {
    let target = fs::read_link(consult(cx, name)).map(|target| text(cx, target));
    Attempt::on_file("read-symlink", "read the link", &[name.value()]).check(cx, target)
}

fn rename_file(cx: &mut Cx, old: Text, new: Text) -> Option<()> {
    let result = fs::rename(String::from(old), String::from(new));
    let names = by_blame(&result, old, new);
    Attempt::on_file("rename-file", "rename the file", &names).check(cx, result)
}

fn real_path(cx: &mut Cx, name: Text) -> Outcome {
    let path = fs::canonicalize(consult(cx, name)).map(|path| text(cx, path));
    Attempt::on_file("real-path", "resolve the path", &[name.value()]).check(cx, path)
}

/// An ending for a file name that another process cannot guess.
fn temporary_suffix(_: &mut Cx) -> Option<String> {
    Some(format!(".{:012x}", RandomState::new().hash_one(()) >> 16))
}

fn refuse_temporary_names(cx: &mut Cx, who: Symbol, prefix: Text) -> Option<()> {
    let error = io::Error::new(io::ErrorKind::AlreadyExists, "every name that was tried is taken");
    Attempt::on_file(who.name(), "make a temporary name", &[prefix.value()]).check(cx, Err(error))
}

fn create_private_file(cx: &mut Cx, name: Text) -> Option<Text> {
    let flags = OpenFlags { create: true, exclusive: true, ..OpenFlags::default() };
    let file = with_descriptor(cx, |_| os::open(&String::from(name), [false, true], flags, 0o600))?;
    Attempt::on_file("create-temp-file", "create the file", &[name.value()]).check(cx, file)?;
    Some(name)
}

// Attributes

fn set_file_mode(cx: &mut Cx, name: Text, Mode(mode): Mode) -> Option<()> {
    let result = os::set_mode(&String::from(name), mode);
    Attempt::on_file("set-file-mode", "change the mode", &[name.value()]).check(cx, result)
}

/// A user or a group, or -1 for the one that the file has.
struct Owner(Option<u32>);

impl Argument for Owner {
    const EXPECTED: &'static str = "the id of a user or a group";

    fn accept(value: Value) -> Option<Owner> {
        match value.as_fixnum()? {
            -1 => Some(Owner(None)),
            id => id.try_into().ok().map(|id| Owner(Some(id))),
        }
    }
}

fn set_file_owner(cx: &mut Cx, name: Text, user: Owner, group: Owner) -> Option<()> {
    let result = os::set_owner(&String::from(name), user.0, group.0);
    Attempt::on_file("set-file-owner", "change the owner", &[name.value()]).check(cx, result)
}

impl Argument for NewTime {
    const EXPECTED: &'static str = "a time that a file can have";

    /// `now`, `unchanged`, or a pair of seconds and nanoseconds.
    fn accept(value: Value) -> Option<NewTime> {
        match value.as_symbol().map(Symbol::name) {
            Some("now") => Some(NewTime::Now),
            Some("unchanged") => Some(NewTime::Unchanged),
            _ => {
                let pair = value.as_pair()?;
                let nanoseconds = pair.cdr().as_fixnum()?.try_into().ok()?;
                Some(NewTime::At { seconds: pair.car().as_fixnum()?, nanoseconds })
            }
        }
    }
}

fn set_file_times(cx: &mut Cx, name: Text, accessed: NewTime, modified: NewTime) -> Option<()> {
    let result = os::set_times(&String::from(name), accessed, modified);
    Attempt::on_file("set-file-times", "change the times", &[name.value()]).check(cx, result)
}

fn truncate_file(cx: &mut Cx, file: Value, length: Value) -> Option<()> {
    let bytes = length.as_fixnum().and_then(|length| u64::try_from(length).ok());
    let bytes = bytes.or_else(|| cx.wrong_type("a length", length))?;
    let result =
        by_name_or_port(cx, file, |path| os::truncate(path, bytes), |it| it.set_len(bytes))?;
    Attempt::on_file("truncate-file", "truncate the file", &[file]).check(cx, result)
}

/// The fields of a `file-info` in their order, with each time as its seconds and its nanoseconds.
fn file_info(cx: &mut Cx, file: Value, follows_links: Value) -> Option<Vector> {
    let examine = |path: &str| {
        if follows_links.is_true() { fs::metadata(path) } else { fs::symlink_metadata(path) }
    };
    let metadata = by_name_or_port(cx, file, examine, File::metadata)?;
    let metadata =
        Attempt::on_file("file-info", "examine the file", &[file]).check(cx, metadata)?;
    let fields = os::status(&metadata).map(|field| integer(cx, field));
    Some(Vector::new(cx, &fields))
}

fn file_space(cx: &mut Cx, file: Value) -> Outcome {
    let space = by_name_or_port(cx, file, os::space_at, os::space_beside)?;
    let space = Attempt::on_file("file-space", "examine the volume", &[file]).check(cx, space)?;
    Some(integer(cx, space.into()))
}

cargo_scheme_core::primitives! {
    checked {
        "open-file" => open_file(name port_type flags [mode buffering]): Opens;
        "fd->port" => descriptor_to_port(descriptor port_type [buffering]): Opens;
        "terminal?" => is_terminal(port): Writes;
        "create-fifo" => create_fifo(name [mode]): Writes;
        "create-hard-link" => create_hard_link(old new): Writes;
        "create-symlink" => create_symlink(target link): Writes;
        "read-symlink" => read_symlink(name): Writes;
        "rename-file" => rename_file(old new): Writes;
        "real-path" => real_path(name): Writes;
        "%temporary-suffix" => temporary_suffix(): Writes;
        "%refuse-temporary-names" => refuse_temporary_names(who prefix): Raises;
        "%create-private-file" => create_private_file(name): Opens;
        "set-file-mode" => set_file_mode(name mode): Writes;
        "set-file-owner" => set_file_owner(name user group): Writes;
        "set-file-times" => set_file_times(name accessed modified): Writes;
        "truncate-file" => truncate_file(file length): Opens;
        "file-info" => file_info(file follows_links): Opens;
        "file-space" => file_space(file): Opens;
    }
}
