//! Where syntax objects came from.

use super::Argument;
use crate::machine::{Cx, Outcome};
use crate::syntax::{Span, Syntax};
use crate::value::{Text, Value};

/// `(file line column length)`, or `#f` for all but syntax that has a position.
fn syntax_position(cx: &mut Cx, x: Value) -> Outcome {
    let Some(Span { file, line, column, length }) = Syntax::accept(x).and_then(|it| it.span) else {
        return Some(Value::FALSE);
    };
    let file = Text::from_str(cx, file.as_str()).value();
    let [line, column, length] = [line, column, length].map(|n| Value::fixnum(n.into()));
    Some(cx.list(&[file, line, column, length]))
}

primitives! {
    checked {
        "%syntax-position" => syntax_position(x): Allocates;
    }
}
