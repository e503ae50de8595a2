//! Between floats and exact magnitudes, rounding correctly.

use super::limbs;

/// The bits of a significand, its hidden one included.
pub const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
/// The weight of the least subnormal is two to this power.
const LEAST_EXPONENT: i64 = -1074;

/// The magnitude of a finite `x` as `significand * 2^exponent`, with an odd significand or two zeros.
pub fn decompose(x: f64) -> (u64, i64) {
    let bits = x.abs().to_bits();
    if bits == 0 {
        return (0, 0);
    }
    let binade = (bits >> (PRECISION - 1)).saturating_sub(1);
    let significand = bits - (binade << (PRECISION - 1));
    let zeros = significand.trailing_zeros();
    (significand >> zeros, LEAST_EXPONENT + binade as i64 + i64::from(zeros))
}

/// The float nearest to `magnitude * 2^exponent`. With `sticky`, the true value is a little more,
/// and `magnitude` has more bits than a float.
pub fn compose(magnitude: &[u64], exponent: i64, sticky: bool) -> f64 {
    let end = limbs::bit_length(magnitude) as i64 + exponent;
    if magnitude.is_empty() || end < LEAST_EXPONENT {
        return 0.0;
    }
    if end > f64::MAX_EXP.into() {
        return f64::INFINITY;
    }
    let last_place = (end - PRECISION).max(LEAST_EXPONENT);
    let significand = match u64::try_from(last_place - exponent - 1) {
        Ok(half_place) => {
            let halves = limbs::word_at(magnitude, half_place);
            let is_tie = !sticky && limbs::trailing_zeros(magnitude) == half_place;
            if is_tie && halves & 2 == 0 { halves / 2 } else { halves.div_ceil(2) }
        }
        Err(_) => magnitude[0] << (exponent - last_place),
    };
    // The hidden bit, and any carry from rounding, add to the exponent field.
    f64::from_bits((((last_place - LEAST_EXPONENT) as u64) << (PRECISION - 1)) + significand)
}

/// The float nearest to `numerator / denominator * 2^exponent`.
pub fn quotient(numerator: &[u64], denominator: &[u64], exponent: i64) -> f64 {
    if let ([n], [d], 0) = (numerator, denominator, exponent)
        && (n | d) >> PRECISION == 0
    {
        return *n as f64 / *d as f64;
    }
    if denominator == [1] {
        return compose(numerator, exponent, false);
    }
    let excess = limbs::bit_length(numerator) as i64 - limbs::bit_length(denominator) as i64;
    let scale = PRECISION + 2 - excess;
    let (quotient, remainder) = limbs::divide(
        &limbs::shift_left(numerator, scale.max(0) as u64),
        &limbs::shift_left(denominator, (-scale).max(0) as u64),
    );
    compose(&quotient, exponent - scale, !remainder.is_empty())
}

/// `x * 2^exponent`, for a finite `x` that is not negative.
pub fn scale(x: f64, exponent: i64) -> f64 {
    match decompose(x) {
        (0, _) => 0.0,
        (significand, own) => compose(&[significand], own + exponent, false),
    }
}
