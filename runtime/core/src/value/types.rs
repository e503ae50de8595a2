//! What a compiler can know of a value: a set of the types that it may have.

use std::fmt;

use super::Value;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Type(u16);

macro_rules! types {
    ($($(#[$doc:meta])* $bit:literal $name:ident $word:literal,)*) => {
        impl Type {
            $($(#[$doc])* pub const $name: Type = Type(1 << $bit);)*
            pub const ANY: Type = Type($(1 << $bit)|*);
            const WORDS: &[(Type, &str)] = &[$((Type::$name, $word)),*];
        }
    };
}

types! {
    0 FIXNUM "fixnum",
    1 FLONUM "flonum",
    /// A bignum, a ratio or a complex number.
    2 TOWER "tower",
    3 FALSE "false",
    4 TRUE "true",
    5 NULL "null",
    6 CHAR "char",
    7 PAIR "pair",
    8 VECTOR "vector",
    9 STRING "string",
    10 BYTEVECTOR "bytevector",
    11 SYMBOL "symbol",
    12 PROCEDURE "procedure",
    /// Records, among much else.
    13 OTHER "other",
}

impl Type {
    pub const NONE: Type = Type(0);
    pub const BOOLEAN: Type = Type::FALSE.or(Type::TRUE);
    pub const NUMBER: Type = Type::FIXNUM.or(Type::FLONUM).or(Type::TOWER);

    pub fn of(value: Value) -> Type {
        let tests = [
            (value.is_fixnum(), Type::FIXNUM),
            (value.as_flonum().is_some(), Type::FLONUM),
            (crate::number::is_number(value), Type::TOWER),
            (value == Value::FALSE, Type::FALSE),
            (value == Value::TRUE, Type::TRUE),
            (value == Value::NULL, Type::NULL),
            (value.as_char().is_some(), Type::CHAR),
            (value.as_pair().is_some(), Type::PAIR),
            (value.as_vector().is_some(), Type::VECTOR),
            (value.as_text().is_some(), Type::STRING),
            (value.as_bytevector().is_some(), Type::BYTEVECTOR),
            (value.as_symbol().is_some(), Type::SYMBOL),
            (value.as_closure().is_some(), Type::PROCEDURE),
        ];
        tests.into_iter().find(|test| test.0).map_or(Type::OTHER, |test| test.1)
    }

    pub const fn or(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }

    pub const fn and(self, other: Type) -> Type {
        Type(self.0 & other.0)
    }

    pub const fn without(self, other: Type) -> Type {
        Type(self.0 & !other.0)
    }

    /// Whether every value of this type has the other too.
    pub fn is_within(self, other: Type) -> bool {
        self.without(other) == Type::NONE
    }

    pub fn overlaps(self, other: Type) -> bool {
        self.and(other) != Type::NONE
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = Type::WORDS.iter().filter(|it| self.overlaps(it.0)).map(|it| it.1);
        f.write_str(&Vec::from_iter(words).join("|"))
    }
}
