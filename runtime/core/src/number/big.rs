//! The algorithms that we take from `num-bigint`, on limbs. Converting costs a copy each way.

use num_bigint::BigUint;
use num_integer::Integer;

fn import(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

pub fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
    (import(a) * import(b)).to_u64_digits()
}

pub fn divide(a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (quotient, remainder) = import(a).div_rem(&import(b));
    (quotient.to_u64_digits(), remainder.to_u64_digits())
}

/// The root of a positive `degree`, rounded down.
pub fn root(a: &[u64], degree: u32) -> Vec<u64> {
    import(a).nth_root(degree).to_u64_digits()
}

/// `π * 2^places`, to within one, by Machin's formula: π = 16 atan(1/5) - 4 atan(1/239).
pub fn pi(places: u64) -> Vec<u64> {
    /// Each term is rounded down. These extra places take up the sum of those errors.
    const GUARD: u64 = 32;
    let atan_of_inverse = |n: u32| {
        let mut power = (BigUint::from(1u32) << (places + GUARD)) / n;
        let (mut sum, mut degree) = (BigUint::ZERO, 1u32);
        while power != BigUint::ZERO {
            let term = &power / degree;
            sum = if degree % 4 == 1 { sum + term } else { sum - term };
            (power, degree) = (power / (n * n), degree + 2);
        }
        sum
    };
    ((atan_of_inverse(5) * 16u32 - atan_of_inverse(239) * 4u32) >> GUARD).to_u64_digits()
}

pub fn to_digits(a: &[u64], radix: u32) -> String {
    import(a).to_str_radix(radix)
}

/// The number that `digits` spell; all of them are digits of `radix`.
pub fn from_digits(digits: &[u8], radix: u32) -> Vec<u64> {
    BigUint::parse_bytes(digits, radix).unwrap_or_default().to_u64_digits()
}
