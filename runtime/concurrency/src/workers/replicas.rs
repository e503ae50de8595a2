//! Copying the foreign objects of the core. Those of other crates say how as they are made.

use std::rc::Rc;

use cargo_scheme_core::data::keyword::Keyword;
use cargo_scheme_core::data::named::Named;
use cargo_scheme_core::data::regexp::Regexp;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::output::Output;
use cargo_scheme_core::io::port::{Content, Device, Direction, Port};
use cargo_scheme_core::io::standard::StandardStream;
use cargo_scheme_core::io::transcoding::Transcoder;
use cargo_scheme_core::machine::{Cx, Module, Replica};
use cargo_scheme_core::value::Value;

fn replica(make: impl Fn(&mut Cx) -> Value + Send + Sync + 'static) -> Replica {
    Box::new(move |cx| Some(make(cx)))
}

pub fn of(cx: &mut Cx, object: Value) -> Option<Replica> {
    if let Some(port) = object.as_foreign::<Port>() {
        of_port(port)
    } else if let Some(name) = Keyword::name_of(object).map(String::from) {
        Some(replica(move |cx| Keyword::intern(cx, &name)))
    } else if let Some(&Regexp { ref source, is_extended, is_of_bytes, .. }) = Regexp::of(object) {
        let source = source.clone();
        Some(replica(move |cx| {
            cx.new_foreign(Regexp::new(source.clone(), is_extended, is_of_bytes))
        }))
    } else if let Some(&transcoder) = object.as_foreign::<Transcoder>() {
        Some(replica(move |cx| cx.new_foreign(transcoder)))
    } else if let Some(&module) = object.as_foreign::<&'static Module>() {
        Some(replica(move |cx| cx.new_foreign(module)))
    } else {
        cx.replica_of(object)
    }
}

fn of_port(port: &Port) -> Option<Replica> {
    let (content, transcoder) = (port.content, port.transcoding.as_ref().map(|it| it.transcoder));
    let is_of_text = match (&port.device, transcoder) {
        _ if !port.is_open() => return None,
        (&Device::Standard(stream), _) => {
            return Some(replica(move |cx| standard_port(cx, stream, content, transcoder)));
        }
        (Device::String, None) => true,
        (Device::Bytevector, None) => false,
        _ => return None,
    };
    let device = move || if is_of_text { Device::String } else { Device::Bytevector };
    Some(if port.goes(Direction::In) {
        let bytes = port.input.borrow().buffered().to_vec();
        replica(move |cx| {
            Port::reading(Input::from_bytes(bytes.clone()), content, device()).into_value(cx)
        })
    } else {
        let bytes = port.output.borrow().contents().to_vec();
        replica(move |cx| {
            let mut output = Output::default();
            output.put_bytes(&bytes);
            Port::writing(output, content, device()).into_value(cx)
        })
    })
}

/// A heap has one buffer for the text of each stream, however often its port is sent there.
fn standard_port(
    cx: &mut Cx,
    stream: StandardStream,
    content: Content,
    transcoder: Option<Transcoder>,
) -> Value {
    let port = match transcoder {
        Some(transcoder) => stream.port(cx, Content::Bytes).transcoded(transcoder),
        None => (stream.first_port(cx).filter(|_| content == Content::Text))
            .unwrap_or_else(|| Rc::new(stream.port(cx, content))),
    };
    port.share(cx, None)
}

/// What a worker has in the place of an object that it cannot have: a closed port for a port, and otherwise
/// something that no procedure accepts.
pub fn stand_in(object: Value) -> Replica {
    let Some(port) = object.as_foreign::<Port>() else {
        return replica(|cx| {
            cx.new_foreign(Named { type_name: "not-copied", contents: Box::new(()) })
        });
    };
    let (name, content) = (port.device.name().to_owned(), port.content);
    let (reads, writes) = (port.goes(Direction::In), port.goes(Direction::Out));
    replica(move |cx| {
        let (input, output) = (reads.then(Input::default), writes.then(Output::default));
        let port =
            Port::new(input, output, content, Device::File(name.clone(), Default::default()), None);
        // It has nothing to flush.
        let _ = port.close();
        port.into_value(cx)
    })
}
