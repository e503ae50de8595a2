//! The parts of the syntax that a program has turned off, by MzScheme's `read-…` parameters.

use super::lexer::{Shape, Token};
use cargo_scheme_core::data::parameter::Parameter;
use cargo_scheme_core::machine::{Cx, Singleton};
use cargo_scheme_core::value::Value;

/// In the order of their bits, which `(cargo-scheme mzscheme reading)` knows too.
#[derive(Clone, Copy)]
pub enum Switch {
    CaseSensitive,
    SquareBrackets,
    CurlyBraces,
    Boxes,
    BarQuotes,
    Graphs,
    InexactDecimals,
    Dots,
    Quasiquotes,
}

/// Those that are off.
#[derive(Clone, Copy, Default)]
pub struct Switches(i64);

impl Switches {
    /// The parameter that holds their bits.
    pub fn parameter(cx: &mut Cx) -> Value {
        cx.singleton(Singleton::ReadSwitches, |cx| {
            Parameter::new(cx, Value::fixnum(0), Value::FALSE).closure().value()
        })
    }

    pub fn current(cx: &mut Cx) -> Switches {
        let bits = Parameter::of(Switches::parameter(cx)).and_then(|it| it.get().as_fixnum());
        Switches(bits.unwrap_or(0))
    }

    pub fn is_off(self, switch: Switch) -> bool {
        self.0 & 1 << switch as u32 != 0
    }

    /// The name of the parameter that forbids `token`, if one does.
    #[inline]
    pub(super) fn against(self, token: &Token) -> Option<&'static str> {
        let (switch, parameter) = match token {
            _ if self.0 == 0 => return None,
            Token::Open(Shape::List, ']') => {
                (Switch::SquareBrackets, "read-square-bracket-as-paren")
            }
            Token::Open(Shape::List, '}') => (Switch::CurlyBraces, "read-curly-brace-as-paren"),
            Token::Box => (Switch::Boxes, "read-accept-box"),
            Token::Label(_) | Token::Reference(_) => (Switch::Graphs, "read-accept-graph"),
            Token::Dot => (Switch::Dots, "read-accept-dot"),
            Token::Abbreviation("quasiquote" | "unquote" | "unquote-splicing") => {
                (Switch::Quasiquotes, "read-accept-quasiquote")
            }
            _ => return None,
        };
        self.is_off(switch).then_some(parameter)
    }
}
