//! The primitives that write. They make the whole text first, so a value that is refused leaves
//! nothing behind. They then give a pair of the reason and the part at fault.

use cargo_scheme_core::io::port::{Content, Direction, Port};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Text, Value};

use crate::printer::{Refusal, print};

fn refuse(cx: &mut Cx, refusal: Refusal) -> Outcome {
    let Refusal::Unfit(reason, part) = refusal else { return None };
    let reason = Text::from_str(cx, reason).value();
    Some(cx.cons(reason, part))
}

fn to_string(cx: &mut Cx, value: Value) -> Outcome {
    match print(cx, value) {
        Ok(text) => {
            cx.reserve(text.len(), size_of::<char>())?;
            Some(Text::from_utf8(cx, &text).value())
        }
        Err(refusal) => refuse(cx, refusal),
    }
}

/// Only adds to the buffer of a port that is ready for text. The next operation on it passes that
/// on.
fn to_buffer(cx: &mut Cx, value: Value, port: Value) -> Outcome {
    let is_ready = |port: &&Port| port.is_ready(Direction::Out, Content::Text);
    let Some(sink) = port.as_foreign().filter(is_ready) else {
        return cx.wrong_type("an open textual output port", port);
    };
    match print(cx, value) {
        Ok(text) => {
            sink.output.borrow_mut().put_bytes(&text);
            Some(Value::TRUE)
        }
        Err(refusal) => refuse(cx, refusal),
    }
}

cargo_scheme_core::primitives! {
    checked {
        "%json->string" => to_string(value): Allocates;
        "%json->buffer" => to_buffer(value port): Writes;
    }
}
