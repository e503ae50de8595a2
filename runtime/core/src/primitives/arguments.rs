//! The core's types that only the primitives of other parts take or give. Rust wants these
//! implementations beside the type or the trait.

use super::ports::Named;
use crate::data::hashtable::{Equivalence, Table};
use crate::heap::Weakness;
use crate::io::Notation;
use crate::io::transcoding::{Codec, EolStyle, Handling, Transcoder};
use crate::machine::Cx;
use crate::value::{Argument, IntoValue, Symbol, Value, ValueBox};

impl Argument for Table {
    const EXPECTED: &'static str = "the store of a hashtable";

    #[inline(always)]
    fn accept(value: Value) -> Option<Table> {
        Table::of(value)
    }
}

impl IntoValue for Table {
    fn into_value(self, _: &mut Cx) -> Value {
        self.value()
    }
}

impl Argument for Equivalence {
    const EXPECTED: &'static str = "eq?, eqv? or equal?";

    fn accept(value: Value) -> Option<Equivalence> {
        match value.as_symbol()?.name() {
            "eq?" => Some(Equivalence::Eq),
            "eqv?" => Some(Equivalence::Eqv),
            "equal?" => Some(Equivalence::Equal),
            _ => None,
        }
    }
}

impl Argument for Option<Weakness> {
    const EXPECTED: &'static str = "weak, ephemeron, symbolic or #f";

    fn accept(value: Value) -> Option<Option<Weakness>> {
        match value.as_symbol().map(Symbol::name) {
            Some("weak") => Some(Some(Weakness::Weak)),
            Some("ephemeron") => Some(Some(Weakness::Ephemeron)),
            Some("symbolic") => Some(Some(Weakness::Symbolic)),
            _ => (value == Value::FALSE).then_some(None),
        }
    }
}

impl Argument for ValueBox {
    const EXPECTED: &'static str = "a box";

    #[inline(always)]
    fn accept(value: Value) -> Option<ValueBox> {
        value.as_box()
    }
}

impl Argument for Notation {
    const EXPECTED: &'static str = "the name of a dialect";

    fn accept(value: Value) -> Option<Notation> {
        match value.as_symbol()?.name() {
            "chez" => Some(Notation::Chez),
            name => Notation::of_dialect(name),
        }
    }
}

impl Argument for Transcoder {
    const EXPECTED: &'static str = "a transcoder";

    fn accept(value: Value) -> Option<Transcoder> {
        value.as_record()?.get(0)?.as_foreign().copied()
    }
}

impl Named for Codec {
    const NAMES: &[(&str, Self)] = &[
        ("latin-1", Codec::Latin1),
        ("utf-8", Codec::Utf8),
        ("utf-16", Codec::Utf16 { is_little_endian: false, has_mark: true }),
        ("utf-16-little", Codec::Utf16 { is_little_endian: true, has_mark: true }),
        ("utf-16be", Codec::Utf16 { is_little_endian: false, has_mark: false }),
        ("utf-16le", Codec::Utf16 { is_little_endian: true, has_mark: false }),
    ];
}

impl Named for EolStyle {
    const NAMES: &[(&str, Self)] = &[
        ("none", EolStyle::None),
        ("lf", EolStyle::Lf),
        ("cr", EolStyle::Cr),
        ("crlf", EolStyle::CrLf),
        ("nel", EolStyle::Nel),
        ("crnel", EolStyle::CrNel),
        ("ls", EolStyle::Ls),
    ];
}

impl Named for Handling {
    const NAMES: &[(&str, Self)] =
        &[("ignore", Handling::Ignore), ("raise", Handling::Raise), ("replace", Handling::Replace)];
}
