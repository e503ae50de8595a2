//! The number syntax of R7RS and R6RS together, and a point in any radix.
//!
//! Text is first scanned, which needs no heap and decides whether it is a number, then evaluated.

use super::{Integer, Number, Rational, Real, big, float};
use crate::machine::Cx;
use crate::value::Value;

/// The largest power of ten by which a short text may scale an exact number.
const MAX_EXACT_EXPONENT: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ParseError {
    NotANumber,
    /// The text is a number, but an exact one too large to compute.
    TooLarge,
}

/// The number that `text` spells. `radix`, from 2 to 36, holds unless the text has a prefix.
pub fn parse(cx: &mut Cx, text: &str, radix: u32) -> Result<Value, ParseError> {
    if let Some(fixnum) = i64::from_str_radix(text, radix).ok().and_then(Value::try_fixnum) {
        return Ok(fixnum);
    }
    if radix <= 10 && text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Err(ParseError::NotANumber);
    }
    let mut scanner = Scanner::new(text, radix);
    let literal = scanner.literal().ok_or(ParseError::NotANumber)?;
    let number = match scanner.prefixes.evaluate(cx, literal) {
        // Only a polar form is still inexact. Like `#e+inf.0`, it may have no exact value.
        Some(z) if scanner.prefixes.exact == Some(true) => {
            z.to_exact(cx).ok_or(ParseError::NotANumber)
        }
        evaluated => evaluated.ok_or(ParseError::TooLarge),
    };
    number.map(|z| z.value(cx)).inspect_err(|_| cx.dismiss_fault())
}

/// Whether `text` has the syntax of a number, in radix 10.
pub fn is_number_syntax(text: &str) -> bool {
    Scanner::new(text, 10).literal().is_some()
}

enum Literal<'a> {
    Real(Part<'a>),
    Rectangular(Part<'a>, Part<'a>),
    Polar(Part<'a>, Part<'a>),
}

/// A real number, as written.
struct Part<'a> {
    negative: bool,
    size: Size<'a>,
}

enum Size<'a> {
    Whole(&'a str),
    Fraction(&'a str, &'a str),
    /// `text` runs from the first digit to the end of the exponent.
    Decimal {
        text: &'a str,
        whole: &'a str,
        fraction: &'a str,
        exponent: i64,
    },
    NotFinite(f64),
}

/// What the prefixes say.
#[derive(Clone, Copy)]
struct Prefixes {
    radix: u32,
    exact: Option<bool>,
}

struct Scanner<'a> {
    rest: &'a str,
    prefixes: Prefixes,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, radix: u32) -> Scanner<'a> {
        Scanner { rest: text, prefixes: Prefixes { radix, exact: None } }
    }

    /// Skips `word`, in any case, if it comes next.
    #[inline]
    fn eat(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((head, rest)) if head.eq_ignore_ascii_case(word) => self.rest = rest,
            _ => return false,
        }
        true
    }

    /// Takes the next character if it is one of `choices`, and gives it in lower case.
    #[inline]
    fn one_of(&mut self, choices: &[u8]) -> Option<u8> {
        let next = self.rest.bytes().next()?.to_ascii_lowercase();
        choices.contains(&next).then(|| self.rest = &self.rest[1..])?;
        Some(next)
    }

    fn digits(&mut self) -> &'a str {
        let is_digit = |&byte: &u8| char::from(byte).is_digit(self.prefixes.radix);
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(is_digit).count());
        self.rest = rest;
        digits
    }

    fn some_digits(&mut self) -> Option<&'a str> {
        Some(self.digits()).filter(|digits| !digits.is_empty())
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while self.eat("#") {
            let repeated = match self.one_of(b"eibodx")? {
                letter @ (b'e' | b'i') => self.prefixes.exact.replace(letter == b'e').is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                _ => radix.replace(16).is_some(),
            };
            if repeated {
                return None;
            }
        }
        self.prefixes.radix = radix.unwrap_or(self.prefixes.radix);
        Some(())
    }

    fn literal(&mut self) -> Option<Literal<'a>> {
        self.prefixes()?;
        let start = self.rest;
        if let Some(first) = self.real() {
            if self.rest.is_empty() {
                return Some(Literal::Real(first));
            } else if self.eat("@") {
                let angle = self.real()?;
                return self.rest.is_empty().then_some(Literal::Polar(first, angle));
            } else if let Some(im) = self.imaginary() {
                return Some(Literal::Rectangular(first, im));
            }
        }
        self.rest = start;
        let zero = Part { negative: false, size: Size::Whole("0") };
        Some(Literal::Rectangular(zero, self.imaginary()?))
    }

    /// An imaginary part, which has a sign and ends the text.
    fn imaginary(&mut self) -> Option<Part<'a>> {
        let negative = self.one_of(b"+-")? == b'-';
        let size = if self.rest.len() == 1 { Size::Whole("1") } else { self.size(true)? };
        (self.eat("i") && self.rest.is_empty()).then_some(Part { negative, size })
    }

    fn real(&mut self) -> Option<Part<'a>> {
        let sign = self.one_of(b"+-");
        Some(Part { negative: sign == Some(b'-'), size: self.size(sign.is_some())? })
    }

    fn size(&mut self, signed: bool) -> Option<Size<'a>> {
        if signed && self.prefixes.exact != Some(true) {
            if self.eat("inf.0") {
                return Some(Size::NotFinite(f64::INFINITY));
            } else if self.eat("nan.0") {
                return Some(Size::NotFinite(f64::NAN));
            }
        }
        let start = self.rest;
        let whole = self.digits();
        if !whole.is_empty() && self.eat("/") {
            let denominator = self.some_digits()?;
            let has_value = self.prefixes.exact == Some(false) || !is_zero(denominator);
            return has_value.then_some(Size::Fraction(whole, denominator));
        }
        let fraction = if self.eat(".") { self.digits() } else { "" };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let is_decimal = self.prefixes.radix == 10;
        let exponent =
            if is_decimal && self.one_of(b"esfdl").is_some() { self.exponent()? } else { 0 };
        let text = &start[..start.len() - self.rest.len()];
        // A mantissa width asks for at least that precision, if there is such; we have only one.
        if is_decimal && self.eat("|") {
            self.some_digits()?;
        } else if text.len() == whole.len() {
            return Some(Size::Whole(whole));
        }
        Some(Size::Decimal { text, whole, fraction, exponent })
    }

    fn exponent(&mut self) -> Option<i64> {
        let negative = self.one_of(b"+-") == Some(b'-');
        let size = i64::from(self.some_digits()?.parse().unwrap_or(u32::MAX));
        Some(if negative { -size } else { size })
    }
}

fn is_zero(digits: &str) -> bool {
    digits.bytes().all(|digit| digit == b'0')
}

/// These give `None` for a number that is too large.
impl Prefixes {
    fn evaluate(self, cx: &mut Cx, literal: Literal) -> Option<Number> {
        Some(match literal {
            Literal::Real(x) => self.real(cx, x)?.into(),
            Literal::Rectangular(re, im) => {
                Number::rectangular(self.real(cx, re)?, self.real(cx, im)?)
            }
            Literal::Polar(magnitude, angle) => {
                let (magnitude, angle) = (self.real(cx, magnitude)?, self.real(cx, angle)?);
                // The angle is a flonum, so that a short text cannot ask for a long computation.
                Number::polar(cx, magnitude, angle.exact_if(angle.is_zero()))?
            }
        })
    }

    fn real(self, cx: &mut Cx, part: Part) -> Option<Real> {
        let looks_exact = matches!(part.size, Size::Whole(_) | Size::Fraction(..));
        let size = if self.exact.unwrap_or(looks_exact) {
            Real::Exact(self.exact_size(cx, part.size)?)
        } else {
            Real::Inexact(self.inexact_size(cx, part.size)?)
        };
        Some(if part.negative { size.negate(cx) } else { size })
    }

    fn inexact_size(self, cx: &mut Cx, size: Size) -> Option<f64> {
        match size {
            Size::NotFinite(x) => Some(x),
            Size::Decimal { text, .. } if self.radix == 10 => {
                let with_plain_marker = || text.replace(char::is_alphabetic, "e").parse().ok();
                text.parse().ok().or_else(with_plain_marker)
            }
            Size::Fraction(numerator, denominator) if is_zero(denominator) => {
                Some(if is_zero(numerator) { f64::NAN } else { f64::INFINITY })
            }
            Size::Fraction(numerator, denominator) => {
                let [n, d] = [numerator, denominator].map(|digits| self.integer(cx, digits));
                Some(float::quotient(&n.magnitude(), &d.magnitude(), 0))
            }
            _ => self.exact_size(cx, size).map(Rational::to_f64),
        }
    }

    fn exact_size(self, cx: &mut Cx, size: Size) -> Option<Rational> {
        let (numerator, denominator) = match size {
            Size::Whole(digits) => (self.integer(cx, digits), Integer::ONE),
            Size::Fraction(above, below) => (self.integer(cx, above), self.integer(cx, below)),
            Size::Decimal { whole, fraction, exponent, .. } => {
                let digits = self.integer(cx, &[whole, fraction].concat());
                if digits == Integer::ZERO {
                    return Some(Rational::ZERO);
                } else if exponent.unsigned_abs() > MAX_EXACT_EXPONENT {
                    return None;
                }
                let places = exponent - fraction.len() as i64;
                let scale = Integer::small(self.radix as i32).power(cx, places.unsigned_abs())?;
                if places < 0 {
                    (digits, scale)
                } else {
                    (digits.multiply(cx, scale)?, Integer::ONE)
                }
            }
            Size::NotFinite(_) => return None,
        };
        Some(Rational::new(cx, numerator, denominator))
    }

    fn integer(self, cx: &mut Cx, digits: &str) -> Integer {
        match u64::from_str_radix(digits, self.radix) {
            Ok(word) => Integer::from_limbs(cx, false, &[word]),
            Err(_) => {
                Integer::from_limbs(cx, false, &big::from_digits(digits.as_bytes(), self.radix))
            }
        }
    }
}
