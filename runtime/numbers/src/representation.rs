//! The same number in another form: exact, inexact, in parts, or as text.

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::number::{self, Integer, Number, ParseError, Point, Rational, Real};
use cargo_scheme_core::value::{Argument, Text, Value};

fn inexact(cx: &mut Cx, z: Value) -> Outcome {
    if let Some(n) = z.as_fixnum() {
        Some(Value::flonum(cx, n as f64))
    } else if z.as_flonum().is_some() {
        Some(z)
    } else {
        Some(cx.expect::<Number>(z)?.to_inexact().value(cx))
    }
}

fn exact(cx: &mut Cx, z: Value) -> Outcome {
    let whole = z.as_immediate_flonum().filter(|&x| x as i64 as f64 == x);
    let fixnum = z.as_fixnum().or(whole.map(|x| x as i64)).and_then(Value::try_fixnum);
    fixnum.or_else(|| Some(cx.expect::<Number>(z)?.to_exact(cx)?.value(cx)))
}

fn term(cx: &mut Cx, q: Real, select: fn(Rational) -> Integer) -> Option<Real> {
    Some(Real::from(select(q.to_exact(cx)?)).exact_if(q.is_exact()))
}

fn numerator(cx: &mut Cx, q: Real) -> Option<Real> {
    // An integer is its own numerator, and so -0.0 keeps its sign.
    if q.is_integer() { Some(q) } else { term(cx, q, |q| q.numerator) }
}

fn denominator(cx: &mut Cx, q: Real) -> Option<Real> {
    term(cx, q, |q| q.denominator)
}

fn rationalize(cx: &mut Cx, x: Real, tolerance: Real) -> Option<Real> {
    x.rationalize(cx, tolerance)
}

fn make_rectangular(cx: &mut Cx, re: Value, im: Value) -> Outcome {
    if let (Some(re), Some(im)) = (re.as_flonum(), im.as_flonum()) {
        return Some(Point { re, im }.value(cx));
    }
    Some(Number::rectangular(cx.expect(re)?, cx.expect(im)?).value(cx))
}

fn make_polar(cx: &mut Cx, radius: Real, turn: Real) -> Option<Number> {
    Number::polar(cx, radius, turn)
}

#[cold]
#[inline(never)]
fn part_of_real(cx: &mut Cx, x: Value, part: Value) -> Outcome {
    cx.expect::<Number>(x).map(|_| part)
}

#[inline(always)]
fn real_part(cx: &mut Cx, z: Value) -> Outcome {
    z.as_complex().map(|z| z.real()).or_else(|| part_of_real(cx, z, z))
}

#[inline(always)]
fn imag_part(cx: &mut Cx, z: Value) -> Outcome {
    z.as_complex().map(|z| z.imaginary()).or_else(|| part_of_real(cx, z, Value::fixnum(0)))
}

fn magnitude(cx: &mut Cx, z: Number) -> Option<Real> {
    z.magnitude(cx)
}

fn angle(cx: &mut Cx, z: Number) -> Option<Real> {
    z.angle(cx)
}

struct Radix(u32);

impl Radix {
    fn or_decimal(radix: Option<Radix>) -> u32 {
        radix.map_or(10, |radix| radix.0)
    }
}

impl Argument for Radix {
    const EXPECTED: &'static str = "a radix from 2 to 36";

    fn accept(value: Value) -> Option<Radix> {
        value.as_fixnum().filter(|radix| (2..=36).contains(radix)).map(|radix| Radix(radix as u32))
    }
}

/// A mantissa width.
struct Precision(u64);

impl Argument for Precision {
    const EXPECTED: &'static str = "a positive precision";

    fn accept(value: Value) -> Option<Precision> {
        value.as_fixnum().filter(|&bits| bits > 0).map(|bits| Precision(bits as u64))
    }
}

fn number_to_string(
    cx: &mut Cx,
    z: Value,
    radix: Option<Radix>,
    precision: Option<Precision>,
) -> Option<Text> {
    let radix = Radix::or_decimal(radix);
    if let (Some(n), None) = (z.as_fixnum(), &precision) {
        return Some(Text::from_utf8(cx, number::Digits::new(n, radix).as_bytes()));
    }
    let z: Number = cx.expect(z)?;
    if precision.is_some() && (z.is_exact() || radix != 10) {
        let culprit = z.value(cx);
        return cx.fail("a precision needs radix 10 and an inexact number", &[culprit]);
    }
    if !z.is_exact() && !number::can_write_inexact(radix) {
        return cx
            .fail("an inexact number cannot be written in radix", &[Value::fixnum(radix.into())]);
    }
    let mut text = String::new();
    number::write_with_precision(&mut text, z, radix, precision.map(|precision| precision.0));
    Some(Text::from_utf8(cx, text.as_bytes()))
}

fn string_to_number(cx: &mut Cx, text: Text, radix: Option<Radix>) -> Outcome {
    match text.with_str(|text| number::parse(cx, text, Radix::or_decimal(radix))) {
        Ok(number) => Some(number),
        Err(ParseError::NotANumber) => Some(Value::FALSE),
        Err(ParseError::TooLarge) => {
            cx.fail_as(FaultKind::Restriction, "the exact number is too large", &[text.value()])
        }
    }
}

cargo_scheme_core::primitives! {
    inline {
        "real-part" => real_part(z): Tests;
        "imag-part" => imag_part(z): Tests;
    }
    checked {
        "inexact" => inexact(z): Computes.often(&[fx::to_flonum, fl::same]);
        "exact" => exact(z): Computes.often(&[fx::same, fl::to_fixnum]);
        "numerator" => numerator(q): Computes;
        "denominator" => denominator(q): Computes;
        "rationalize" => rationalize(x tolerance): Computes;
        "make-rectangular" => make_rectangular(re im): Computes.gives(Type::NUMBER);
        "make-polar" => make_polar(radius turn): Computes;
        "magnitude" => magnitude(z): Computes;
        "angle" => angle(z): Computes;
        "number->string" => number_to_string(z [radix precision]): Allocates;
        "string->number" => string_to_number(text [radix]): Allocates;
    }
}
