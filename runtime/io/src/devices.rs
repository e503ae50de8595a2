//! What is behind a port: its name, its length and its descriptor.

use std::fs::File;
use std::sync::Arc;

use super::files::port_on;
use super::transcoders::MaybeTranscoder;
use cargo_scheme_core::confinement::permit;
use cargo_scheme_core::io::output::Buffering;
use cargo_scheme_core::io::port::{Content, Device, Direction, reason};
use cargo_scheme_core::io::position::count_characters;
use cargo_scheme_core::io::standard::StandardStream;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;
use cargo_scheme_core::primitives::ports::Handle;
use cargo_scheme_core::value::Value;

fn file_of(handle: Handle) -> Option<Arc<File>> {
    if let Device::File(_, file) = &handle.port.device { file.upgrade() } else { None }
}

/// Checks that it is open, and passes on what has been written.
fn flush(cx: &mut Cx, handle: Handle) -> Option<()> {
    handle.check_open(cx)?;
    handle.check(cx, Direction::Out, handle.port.output.borrow_mut().flush())
}

fn port_name(_: &mut Cx, handle: Handle) -> Option<String> {
    Some(handle.port.device.name().into())
}

/// In the units of its positions, or `#f` if it has none.
fn port_length(cx: &mut Cx, handle: Handle) -> Outcome {
    let port = handle.port;
    let length = match port.device {
        Device::String | Device::Bytevector => {
            let count =
                if let Device::String = port.device { count_characters } else { <[u8]>::len };
            let read = || count(port.input.borrow().contents());
            Some(if port.goes(Direction::Out) { port.with_gathered(count) } else { read() } as u64)
        }
        Device::File(..) => {
            flush(cx, handle)?;
            let metadata = file_of(handle).and_then(|file| file.metadata().ok());
            metadata.filter(|it| it.is_file()).map(|it| it.len())
        }
        Device::Standard(_) | Device::Custom(_) => None,
    };
    Some(length.map_or(Value::FALSE, |length| Value::fixnum(length as i64)))
}

/// A port in memory must stand at `length`.
fn set_port_length(cx: &mut Cx, handle: Handle, length: usize) -> Option<()> {
    handle.check_goes(cx, Direction::Out)?;
    match (&handle.port.device, file_of(handle)) {
        (Device::String | Device::Bytevector, _) => handle.port.forget_displaced(),
        (_, Some(file)) => {
            flush(cx, handle)?;
            handle.check(cx, Direction::Out, file.set_len(length as u64))?
        }
        _ => return cx.wrong_type("a port whose length can be set", handle.value),
    }
    Some(())
}

/// Or `#f`, if it has none.
fn port_descriptor(_: &mut Cx, handle: Handle) -> Outcome {
    let descriptor = match handle.port.device {
        Device::Standard(StandardStream::Input) => Some(0),
        Device::Standard(StandardStream::Output) => Some(1),
        Device::Standard(StandardStream::Error) => Some(2),
        _ => file_of(handle).and_then(|file| platform::descriptor_of(&file)),
    };
    Some(descriptor.map_or(Value::FALSE, |it| Value::fixnum(it.into())))
}

fn open_descriptor(
    cx: &mut Cx,
    descriptor: i64,
    reads: bool,
    writes: bool,
    buffering: Buffering,
    transcoder: MaybeTranscoder,
) -> Outcome {
    permit(cx, "use a file descriptor")?;
    match platform::adopt_descriptor(descriptor.try_into().unwrap_or(-1)) {
        Ok(file) => {
            let port = port_on(
                file,
                format!("fd {descriptor}"),
                [reads, writes],
                buffering,
                Content::Bytes,
            );
            Some(transcoder.apply(cx, port))
        }
        Err(error) => cx.fail(
            format!("cannot open the descriptor ({})", reason(&error)),
            &[Value::fixnum(descriptor)],
        ),
    }
}

/// Makes a character or a byte the next to be read.
fn unread(cx: &mut Cx, port: Value, item: Value) -> Option<()> {
    let (content, bytes) = match item.as_char() {
        Some(c) => (Content::Text, c.to_string().into_bytes()),
        None => (Content::Bytes, vec![cx.expect(item)?]),
    };
    Handle::open(cx, Some(port), Direction::In, content)?.port.unread(&bytes);
    Some(())
}

cargo_scheme_core::primitives! {
    checked {
        "%port-name" => port_name(port): Allocates;
        "%port-length" => port_length(port): Writes;
        "%set-port-length!" => set_port_length(port length): Writes;
        "%port-descriptor" => port_descriptor(port): Writes;
        "%open-descriptor" => open_descriptor(descriptor reads writes buffering transcoder): Writes;
        "%unread!" => unread(port item): Transfers;
    }
}
