//! R6RS's conditions: records of the standard types, and compounds of them. Every error that the
//! runtime or either standard's `error` raises is one.

use crate::machine::{Cx, FaultKind, Singleton};
use crate::value::{Record, RecordType, Symbol, Text, Value, Vector};

macro_rules! standard_types {
    ($($variant:ident $name:literal $(: $parent:ident)? [$($field:literal)*],)*) => {
        /// The record types that the runtime knows, each after its parent.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Standard { $($variant),* }

        const TYPES: &[(Standard, &str, &[Standard], &[&str])] =
            &[$((Standard::$variant, $name, &[$(Standard::$parent)?], &[$($field),*])),*];
    };
}

standard_types! {
    Compound "compound-condition" ["components"],
    VariableTransformer "variable-transformer" ["procedure"],
    CompileTimeValue "compile-time-value" ["value"],
    Condition "&condition" [],
    Message "&message": Condition ["message"],
    Irritants "&irritants": Condition ["irritants"],
    Who "&who": Condition ["who"],
    Warning "&warning": Condition [],
    Serious "&serious": Condition [],
    Error "&error": Serious [],
    Violation "&violation": Serious [],
    Assertion "&assertion": Violation [],
    NonContinuable "&non-continuable": Violation [],
    Restriction "&implementation-restriction": Violation [],
    Lexical "&lexical": Violation [],
    Syntax "&syntax": Violation ["form" "subform"],
    Undefined "&undefined": Violation [],
    Io "&i/o": Error [],
    IoRead "&i/o-read": Io [],
    IoWrite "&i/o-write": Io [],
    IoFilename "&i/o-filename": Io ["filename"],
    IoFileProtection "&i/o-file-protection": IoFilename [],
    IoFileReadOnly "&i/o-file-is-read-only": IoFileProtection [],
    IoFileExists "&i/o-file-already-exists": IoFilename [],
    IoFileMissing "&i/o-file-does-not-exist": IoFilename [],
    IoPosition "&i/o-invalid-position": Io ["position"],
    IoPort "&i/o-port": Io ["port"],
    IoDecoding "&i/o-decoding": IoPort [],
    IoEncoding "&i/o-encoding": IoPort ["char"],
    Posix "&posix": Error ["name" "message"],
    Rust "&rust-error": Condition ["cause"],
}

fn make_types(cx: &mut Cx) -> Value {
    let mut types: Vec<RecordType> = Vec::new();
    for &(_, name, parent, fields) in TYPES {
        let name = Symbol::intern(cx, name);
        let fields: Vec<_> = fields.iter().map(|field| Symbol::intern(cx, field).value()).collect();
        let fields = Vector::new(cx, &fields);
        let parent = parent.first().map(|&parent| types[parent as usize]);
        types.push(RecordType::define(cx, name, parent, fields, Value::FALSE));
    }
    Vector::from_fn(cx, types.len(), |index| types[index].value()).value()
}

impl Standard {
    pub fn named(name: &str) -> Option<Standard> {
        TYPES.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    #[inline]
    pub fn record_type(self, cx: &mut Cx) -> RecordType {
        let types = cx.singleton(Singleton::ConditionTypes, make_types).as_vector();
        let found = types.and_then(|types| types.get(self as usize)?.as_record_type());
        found.expect("`make_types` makes each standard type")
    }

    pub fn make(self, cx: &mut Cx, fields: &[Value]) -> Value {
        let record_type = self.record_type(cx);
        Record::new(cx, record_type, fields).value()
    }

    /// The first component of `condition` that has this type.
    pub fn find(self, cx: &mut Cx, condition: Value) -> Option<Record> {
        let record_type = self.record_type(cx).value();
        components(cx, condition)?.filter_map(Value::as_record).find(|part| part.is_a(record_type))
    }

    pub fn field(self, cx: &mut Cx, condition: Value, index: usize) -> Option<Value> {
        self.find(cx, condition)?.get(index)
    }
}

/// The simple conditions that `value` consists of, if it is a condition.
pub fn components(
    cx: &mut Cx,
    value: Value,
) -> Option<impl Iterator<Item = Value> + Clone + use<>> {
    let record = value.as_record()?;
    let (only, several) = if record.record_type() == Standard::Compound.record_type(cx) {
        (None, record.get(0)?.as_vector()?.cells())
    } else {
        (Some(record.is_a(Standard::Condition.record_type(cx).value()).then_some(value)?), &[][..])
    };
    Some(only.into_iter().chain(several.iter().map(std::cell::Cell::get)))
}

pub fn compound(cx: &mut Cx, simple: &[Value]) -> Value {
    let parts = Vector::new(cx, simple).value();
    Standard::Compound.make(cx, &[parts])
}

/// `parts`, with `&who` unless that is `#f`, and `&message`.
pub fn explained(cx: &mut Cx, mut parts: Vec<Value>, who: Value, message: Value) -> Vec<Value> {
    if who.is_true() {
        parts.push(Standard::Who.make(cx, &[who]));
    }
    parts.push(Standard::Message.make(cx, &[message]));
    parts
}

/// The condition of the [`explained`] parts, and `&irritants`.
pub fn annotated(
    cx: &mut Cx,
    parts: Vec<Value>,
    who: Value,
    message: Value,
    irritants: &[Value],
) -> Value {
    let mut parts = explained(cx, parts, who, message);
    let irritants = cx.list(irritants);
    parts.push(Standard::Irritants.make(cx, &[irritants]));
    compound(cx, &parts)
}

/// As [`annotated`], for types without fields.
pub fn described(
    cx: &mut Cx,
    kinds: &[Standard],
    who: Value,
    message: Value,
    irritants: &[Value],
) -> Value {
    let parts = kinds.iter().map(|kind| kind.make(cx, &[])).collect();
    annotated(cx, parts, who, message, irritants)
}

/// What `who` raises when `value` is not what `expected` describes.
pub fn wrong_type(cx: &mut Cx, who: Value, expected: &str, value: Value) -> Value {
    let message = Text::from_str(cx, &expectation(expected)).value();
    described(cx, &[Standard::Assertion], who, message, &[value])
}

pub(crate) const WOULD_NOT_FIT: &str = "out of memory: the result would not fit the heap";

pub fn expectation(expected: &str) -> String {
    format!("expected {expected}, but got")
}

pub fn from_fault(
    cx: &mut Cx,
    kind: FaultKind,
    primitive: Option<&str>,
    message: &str,
    irritants: &[Value],
) -> Value {
    // A program never wrote `%name`, and writes `r6rs:name` without the prefix.
    let who = primitive.filter(|name| !name.starts_with('%'));
    let who = who.map_or(Value::FALSE, |name| {
        Symbol::intern(cx, name.strip_prefix("r6rs:").unwrap_or(name)).value()
    });
    let message = Text::from_str(cx, message).value();
    let parts = classifying(cx, kind, irritants);
    annotated(cx, parts, who, message, irritants)
}

/// The simple conditions that say what kind of fault there was.
pub fn classifying(cx: &mut Cx, kind: FaultKind, irritants: &[Value]) -> Vec<Value> {
    // Each type, with the irritants that are its fields.
    let types: &[(Standard, &[usize])] = match kind {
        FaultKind::Assertion => &[(Standard::Assertion, &[])],
        FaultKind::Restriction => &[(Standard::Restriction, &[])],
        FaultKind::NonContinuable => &[(Standard::NonContinuable, &[])],
        FaultKind::Undefined => &[(Standard::Undefined, &[])],
        FaultKind::Premature => &[(Standard::Assertion, &[]), (Standard::Undefined, &[])],
        FaultKind::Lexical => {
            &[(Standard::Lexical, &[]), (Standard::IoRead, &[]), (Standard::IoPort, &[0])]
        }
        FaultKind::IoRead => &[(Standard::IoRead, &[]), (Standard::IoPort, &[0])],
        FaultKind::IoWrite => &[(Standard::IoWrite, &[]), (Standard::IoPort, &[0])],
        FaultKind::IoDecoding => &[(Standard::IoDecoding, &[0])],
        FaultKind::IoEncoding => &[(Standard::IoEncoding, &[0, 1])],
        FaultKind::IoPosition => &[(Standard::IoPosition, &[1]), (Standard::IoPort, &[0])],
        FaultKind::File => &[(Standard::IoFilename, &[0])],
        FaultKind::FileProtected => &[(Standard::IoFileProtection, &[0])],
        FaultKind::FileReadOnly => &[(Standard::IoFileReadOnly, &[0])],
        FaultKind::FileExists => &[(Standard::IoFileExists, &[0])],
        FaultKind::FileMissing => &[(Standard::IoFileMissing, &[0])],
    };
    let irritant = |&index: &usize| irritants.get(index).copied().unwrap_or(Value::FALSE);
    let make = |(kind, fields): &(Standard, &[usize])| {
        kind.make(cx, &fields.iter().map(irritant).collect::<Vec<_>>())
    };
    types.iter().map(make).collect()
}
