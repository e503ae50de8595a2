//! The predicates of the types whose other primitives are outside the core. Any optimised code may test
//! for these, to check a guess.

use crate::value::Value;

#[inline(always)]
fn is_fixnum(x: Value) -> bool {
    x.is_fixnum()
}

#[inline(always)]
fn is_flonum(x: Value) -> bool {
    x.as_flonum().is_some()
}

#[inline(always)]
fn is_char(x: Value) -> bool {
    x.as_char().is_some()
}

#[inline(always)]
fn is_string(x: Value) -> bool {
    x.as_text().is_some()
}

#[inline(always)]
fn is_bytevector(x: Value) -> bool {
    x.as_bytevector().is_some()
}

primitives! {
    predicates {
        "fixnum?" => is_fixnum(x): Tests.tests(Type::FIXNUM);
        "flonum?" => is_flonum(x): Tests.tests(Type::FLONUM);
        "char?" => is_char(x): Tests.tests(Type::CHAR);
        "string?" => is_string(x): Tests.tests(Type::STRING);
        "bytevector?" => is_bytevector(x): Tests.tests(Type::BYTEVECTOR);
    }
}
