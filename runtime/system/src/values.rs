//! Between Scheme's values and the system's.

use std::ffi::OsStr;

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Argument, Bignum, Text, Value};

/// Lets primitives take the foreign objects that hold a `$type`.
macro_rules! foreign_argument {
    ($type:ty, $expected:literal) => {
        impl cargo_scheme_core::value::Argument for &'static $type {
            const EXPECTED: &'static str = $expected;

            fn accept(value: cargo_scheme_core::value::Value) -> Option<Self> {
                value.as_foreign()
            }
        }
    };
}
pub(crate) use foreign_argument;

/// Permission bits.
#[derive(Clone, Copy)]
pub struct Mode(pub u32);

impl Argument for Mode {
    const EXPECTED: &'static str = "permission bits";

    /// The mode of a `file-info` will do: its file type is ignored.
    fn accept(value: Value) -> Option<Mode> {
        u16::try_from(value.as_fixnum()?).ok().map(|bits| Mode(u32::from(bits) & 0o7777))
    }
}

/// Bytes that are not UTF-8 become U+FFFD.
pub fn text(cx: &mut Cx, text: impl AsRef<OsStr>) -> Value {
    Text::from_str(cx, &text.as_ref().to_string_lossy()).value()
}

pub fn integer(cx: &mut Cx, n: i128) -> Value {
    match i64::try_from(n) {
        Ok(n) if (-Value::FIXNUM_MAX..=Value::FIXNUM_MAX).contains(&n) => Value::fixnum(n),
        // The system's integers have at most 64 bits.
        _ => Bignum::new(cx, n < 0, &[n.unsigned_abs() as u64]).value(),
    }
}
