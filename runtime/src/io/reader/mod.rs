//! The one reader, for `read` and for source files. It takes all of R7RS's and R6RS's syntax, and
//! what Chez Scheme and MzScheme add; where they disagree, a [`Notation`](super::Notation) decides.
//! No depth of nesting uses the native stack.

mod balance;
mod lexer;
mod parser;
mod source;

pub use source::{Extent, ReadError, SourceData, read_source};

use super::input::Input;
use crate::machine::Cx;
use crate::value::Value;

/// A pair, vector or box, and the index of one of its cells.
type Place = (Value, usize);

/// A stretch of the input, in bytes.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
}

struct Malformed {
    message: String,
    span: Span,
    /// It is a bracket or a quote without its partner.
    is_unpaired: bool,
}

impl Span {
    #[cold]
    fn error(self, message: String) -> Malformed {
        Malformed { message, span: self, is_unpaired: false }
    }

    #[cold]
    fn unpaired(self, message: String) -> Malformed {
        Malformed { message, span: self, is_unpaired: true }
    }
}

/// The next datum of `input`, nothing at its end, or what is wrong with the text.
pub fn read(cx: &mut Cx, input: &mut Input) -> Result<Option<Value>, String> {
    let datum = parser::Parser::new(input, cx.notation).datum(cx).map_err(|error| error.message)?;
    Ok(datum.map(|(value, _)| value))
}
