//! The one reader, for `read` and for source files. It takes all of R7RS's and R6RS's syntax, and
//! what Chez Scheme and MzScheme add; where they disagree, a [`Notation`](cargo_scheme_core::io::Notation) decides.
//! No depth of nesting uses the native stack.

mod lexer;
mod parser;
mod switches;

pub use lexer::{Lexer, Token};
pub use parser::Parser;
pub use switches::Switches;

pub use cargo_scheme_core::data::Place;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Value;

/// A stretch of the input, in bytes.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: usize,
    pub end: usize,
}

pub struct Malformed {
    pub message: String,
    pub span: Stretch,
    /// It is a bracket or a quote without its partner.
    pub is_unpaired: bool,
}

impl Stretch {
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
    let datum = Parser::new(input, cx.notation)
        .under(Switches::current(cx))
        .datum(cx)
        .map_err(|error| error.message)?;
    Ok(datum.map(|(value, _)| value))
}
