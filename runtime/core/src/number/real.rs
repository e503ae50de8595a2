//! Real numbers: where exact and inexact meet.

use std::cmp::Ordering;

use super::wide::Wide;
use super::{Integer, Rational, Rounding};
use crate::machine::Cx;
use crate::value::Value;

#[derive(Clone, Copy, Debug)]
pub enum Real {
    Exact(Rational),
    Inexact(f64),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    #[inline(always)]
    pub fn on_floats(self, x: f64, y: f64) -> f64 {
        match self {
            Operator::Add => x + y,
            Operator::Subtract => x - y,
            Operator::Multiply => x * y,
            Operator::Divide => x / y,
        }
    }

    fn is_additive(self) -> bool {
        matches!(self, Operator::Add | Operator::Subtract)
    }

    fn on_rationals(self, cx: &mut Cx, p: Rational, q: Rational) -> Option<Rational> {
        match self {
            Operator::Add => p.add(cx, q),
            Operator::Subtract => p.subtract(cx, q),
            Operator::Multiply => p.multiply(cx, q),
            Operator::Divide => p.divide(cx, q),
        }
    }
}

impl From<Integer> for Real {
    fn from(n: Integer) -> Real {
        Real::Exact(Rational::whole(n))
    }
}

impl Real {
    pub const ZERO: Real = Real::Exact(Rational::ZERO);
    pub const ONE: Real = Real::Exact(Rational::ONE);

    #[inline]
    pub fn of(value: Value) -> Option<Real> {
        value.as_flonum().map(Real::Inexact).or_else(|| Rational::of(value).map(Real::Exact))
    }

    #[inline]
    pub fn value(self, cx: &mut Cx) -> Value {
        match self {
            Real::Exact(q) => q.value(cx),
            Real::Inexact(x) => Value::flonum(cx, x),
        }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Real::Exact(q) => q.to_f64(),
            Real::Inexact(x) => x,
        }
    }

    pub(super) fn to_wide(self) -> Wide {
        match self {
            Real::Exact(q) if self.is_beyond_floats() => {
                let (fraction, exponent) = q.to_scaled_f64();
                Wide::new(if q.is_negative() { -fraction } else { fraction }, exponent)
            }
            _ => self.to_f64().into(),
        }
    }

    pub fn to_exact(self, cx: &mut Cx) -> Option<Rational> {
        match self {
            Real::Exact(q) => Some(q),
            Real::Inexact(x) if x.is_finite() => Some(Rational::from_f64(cx, x)),
            Real::Inexact(x) => {
                let culprit = Value::flonum(cx, x);
                cx.wrong_type("a finite number", culprit)
            }
        }
    }

    /// The same number, made inexact unless `exact`.
    pub fn exact_if(self, exact: bool) -> Real {
        if exact { self } else { Real::Inexact(self.to_f64()) }
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Real::Exact(_))
    }

    pub fn is_exactly(self, n: i32) -> bool {
        matches!(self, Real::Exact(q) if q == Rational::whole(Integer::small(n)))
    }

    pub fn is_zero(self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_negative(self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    pub fn is_nan(self) -> bool {
        matches!(self, Real::Inexact(x) if x.is_nan())
    }

    pub fn is_infinite(self) -> bool {
        matches!(self, Real::Inexact(x) if x.is_infinite())
    }

    pub fn is_finite(self) -> bool {
        !self.is_nan() && !self.is_infinite()
    }

    pub fn is_integer(self) -> bool {
        match self {
            Real::Exact(q) => q.as_integer().is_some(),
            Real::Inexact(x) => x.fract() == 0.0,
        }
    }

    pub fn is_odd(self) -> bool {
        match self {
            Real::Exact(q) => q.as_integer().is_some_and(Integer::is_odd),
            Real::Inexact(x) => x.abs() % 2.0 == 1.0,
        }
    }

    /// Whether it is exact, and so large or so small that a float would lose its leading digits.
    pub(super) fn is_beyond_floats(self) -> bool {
        self.is_exact() && !self.is_zero() && !self.to_f64().is_normal()
    }

    /// Whether a float has its very value.
    pub(super) fn is_float(self) -> bool {
        !self.is_exact() || self.compare(Real::Inexact(self.to_f64())) == Some(Ordering::Equal)
    }

    /// How it compares with zero.
    pub fn sign(self) -> Option<Ordering> {
        match self {
            Real::Exact(q) => Some(q.numerator.sign()),
            Real::Inexact(x) => x.partial_cmp(&0.0),
        }
    }

    /// Compares without rounding either side, so that the order is transitive.
    pub fn compare(self, other: Real) -> Option<Ordering> {
        match (self, other) {
            (Real::Exact(p), Real::Exact(q)) => Some(p.compare(q)),
            (Real::Exact(p), Real::Inexact(y)) => p.compare_with_f64(y),
            (Real::Inexact(x), Real::Exact(q)) => q.compare_with_f64(x).map(Ordering::reverse),
            (Real::Inexact(x), Real::Inexact(y)) => x.partial_cmp(&y),
        }
    }

    pub fn negate(self, cx: &mut Cx) -> Real {
        match self {
            Real::Exact(q) => Real::Exact(q.negate(cx)),
            Real::Inexact(x) => Real::Inexact(-x),
        }
    }

    pub fn abs(self, cx: &mut Cx) -> Real {
        match self {
            Real::Exact(q) => Real::Exact(Rational { numerator: q.numerator.abs(cx), ..q }),
            Real::Inexact(x) => Real::Inexact(x.abs()),
        }
    }

    /// An exact zero is no approximation, so any product with it is exact.
    pub fn operate(self, cx: &mut Cx, operator: Operator, other: Real) -> Option<Real> {
        match (self, operator, other) {
            (Real::Exact(p), _, Real::Exact(q)) => operator.on_rationals(cx, p, q).map(Real::Exact),
            (_, Operator::Multiply, _) if self.is_exactly(0) || other.is_exactly(0) => {
                Some(Real::ZERO)
            }
            _ if self.is_beyond_floats() || other.is_beyond_floats() => {
                self.operate_beyond_floats(cx, operator, other).map(Real::Inexact)
            }
            _ => Some(Real::Inexact(operator.on_floats(self.to_f64(), other.to_f64()))),
        }
    }

    /// The result may well be in range although the exact operand is not.
    fn operate_beyond_floats(self, cx: &mut Cx, operator: Operator, other: Real) -> Option<f64> {
        let absorbs = |x: Real| !x.is_finite() || x.is_zero() && !operator.is_additive();
        if absorbs(self) || absorbs(other) {
            let stand_in = |x: Real| if x.is_exact() { x.to_f64().signum() } else { x.to_f64() };
            return Some(operator.on_floats(stand_in(self), stand_in(other)));
        }
        let (p, q) = (self.to_exact(cx)?, other.to_exact(cx)?);
        operator.on_rationals(cx, p, q).map(Rational::to_f64)
    }

    /// The integer quotient, and the remainder.
    pub fn divide_whole(
        self,
        cx: &mut Cx,
        other: Real,
        rounding: Rounding,
    ) -> Option<(Real, Real)> {
        let dividend = self.to_exact(cx)?;
        if !other.is_finite() {
            return Some((Real::Inexact(0.0 / other.to_f64()), Real::Inexact(f64::NAN)));
        }
        let divisor = other.to_exact(cx)?;
        let (quotient, remainder) = dividend.divide_whole(cx, divisor, rounding)?;
        let exact = self.is_exact() && other.is_exact();
        Some((Real::from(quotient).exact_if(exact), Real::Exact(remainder).exact_if(exact)))
    }

    pub fn rationalize(self, cx: &mut Cx, tolerance: Real) -> Option<Real> {
        if self.is_nan() || tolerance.is_nan() || self.is_infinite() && tolerance.is_infinite() {
            Some(Real::Inexact(f64::NAN))
        } else if tolerance.is_infinite() {
            Some(Real::Inexact(0.0))
        } else if self.is_infinite() {
            Some(self)
        } else {
            let (centre, radius) = (self.to_exact(cx)?, tolerance.to_exact(cx)?);
            let simplest = Real::Exact(centre.simplest_within(cx, radius)?);
            Some(simplest.exact_if(self.is_exact() && tolerance.is_exact()))
        }
    }
}
