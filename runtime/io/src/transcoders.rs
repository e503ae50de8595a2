//! Transcoders, and the ports and conversions that take one.
//!
//! A program's transcoder is a record of `(cargo-scheme r6rs transcoders)`, whose first field is what
//! `%transcoder` made.

use super::reading::get_string_all;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::output::Output;
use cargo_scheme_core::io::port::{Content, Device, Port};
use cargo_scheme_core::io::transcoding::{Codec, EolStyle, Handling, Transcoder};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::primitives::ports::writing::put_string;
use cargo_scheme_core::primitives::ports::{Handle, Named};
use cargo_scheme_core::value::{Argument, Bytevector, Text, Value};

#[derive(Clone, Copy, Default)]
pub(super) struct MaybeTranscoder(Option<Transcoder>);

impl Argument for MaybeTranscoder {
    const EXPECTED: &'static str = "a transcoder or #f";

    fn accept(value: Value) -> Option<MaybeTranscoder> {
        let transcoder = if value.is_true() { Some(Transcoder::accept(value)?) } else { None };
        Some(MaybeTranscoder(transcoder))
    }
}

impl MaybeTranscoder {
    /// The new binary `port`, transcoded if there is a transcoder.
    pub(super) fn apply(self, cx: &mut Cx, port: Port) -> Value {
        match self.0 {
            Some(transcoder) => port.transcoded(transcoder).share(cx, None),
            None => port.into_value(cx),
        }
    }
}

fn make_transcoder(cx: &mut Cx, codec: Value, eol_style: Value, handling: Value) -> Outcome {
    let (Some(codec), Some(eol_style), Some(handling)) =
        (Codec::named(codec), EolStyle::named(eol_style), Handling::named(handling))
    else {
        return cx.fail("no transcoder has these parts", &[codec, eol_style, handling]);
    };
    Some(cx.new_foreign(Transcoder { codec, eol_style, handling }))
}

fn native_eol_style(cx: &mut Cx) -> Outcome {
    Some(if cfg!(windows) { EolStyle::CrLf } else { EolStyle::Lf }.symbol(cx))
}

/// The arguments of `%transcoder` for the port's transcoder, or `#f`.
fn port_transcoder_parts(cx: &mut Cx, Handle { port, .. }: Handle) -> Outcome {
    let Transcoder { codec, eol_style, handling } = match (&port.transcoding, &port.device) {
        (Some(transcoding), _) => transcoding.transcoder,
        (None, Device::File(..) | Device::Standard(_)) if port.content == Content::Text => {
            Transcoder::NATIVE
        }
        (None, _) => return Some(Value::FALSE),
    };
    let parts = [codec.symbol(cx), eol_style.symbol(cx), handling.symbol(cx)];
    Some(cx.list(&parts))
}

fn transcoded_port(cx: &mut Cx, handle: Handle, transcoder: Transcoder) -> Outcome {
    if handle.port.content != Content::Bytes {
        return cx.wrong_type("a binary port", handle.value);
    }
    handle.check_open(cx)?;
    Some(handle.port.transcoded(transcoder).share(cx, handle.value.companion()))
}

fn open_bytevector_input_port(
    cx: &mut Cx,
    bytes: Bytevector,
    transcoder: Option<MaybeTranscoder>,
) -> Outcome {
    let input = Input::from_bytes(bytes.iter().collect());
    Some(
        transcoder
            .unwrap_or_default()
            .apply(cx, Port::reading(input, Content::Bytes, Device::Bytevector)),
    )
}

fn bytevector_to_string(cx: &mut Cx, bytes: Bytevector, transcoder: Transcoder) -> Outcome {
    let port = open_bytevector_input_port(cx, bytes, Some(MaybeTranscoder(Some(transcoder))))?;
    let text = get_string_all(cx, port)?;
    Some(if text == Value::EOF { Text::from_str(cx, "").value() } else { text })
}

fn string_to_bytevector(cx: &mut Cx, text: Text, transcoder: Transcoder) -> Option<Bytevector> {
    let binary = Port::writing(Output::default(), Content::Bytes, Device::Bytevector);
    let port = binary.transcoded(transcoder).share(cx, None);
    put_string(cx, port, text, None, None)?;
    let bytes = binary.with_gathered(|bytes| Bytevector::new(cx, bytes));
    binary.forget_gathered();
    Some(bytes)
}

cargo_scheme_core::primitives! {
    checked {
        "%transcoder" => make_transcoder(codec eol_style handling): Allocates;
        "%port-transcoder" => port_transcoder_parts(port): Allocates;
        "native-eol-style" => native_eol_style(): Allocates;
        "transcoded-port" => transcoded_port(port transcoder): Writes;
        "open-bytevector-input-port" => open_bytevector_input_port(bytes [transcoder]): Allocates;
        "bytevector->string" => bytevector_to_string(bytes transcoder): Allocates;
        "string->bytevector" => string_to_bytevector(text transcoder): Allocates;
    }
}
