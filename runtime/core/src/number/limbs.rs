//! Natural numbers as slices of limbs, off the Scheme heap.
//!
//! The least significant limb comes first and the last is never zero, so zero has none. A function
//! that ends in `_into` fills zeroed room of the caller's, whose last limbs may stay zero.

use std::cmp::Ordering;

use super::big;
use super::scratch::Scratch;

/// The lengths from which `num-bigint`'s subquadratic algorithms repay the conversion.
const LONG_FACTOR: usize = 64;
const LONG_DIVISOR: usize = 256;

fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// What `fill` makes of so many zeros.
fn filled(length: usize, fill: impl FnOnce(&mut [u64])) -> Vec<u64> {
    let mut limbs = vec![0; length];
    fill(&mut limbs);
    trimmed(limbs)
}

pub fn bit_length(a: &[u64]) -> u64 {
    a.last().map_or(0, |top| 64 * a.len() as u64 - u64::from(top.leading_zeros()))
}

pub fn trailing_zeros(a: &[u64]) -> u64 {
    let lowest = a.iter().position(|&limb| limb != 0);
    lowest.map_or(0, |index| 64 * index as u64 + u64::from(a[index].trailing_zeros()))
}

/// The 64 bits from position `start` up.
pub fn word_at(a: &[u64], start: u64) -> u64 {
    let limb = |offset| a.get((start / 64) as usize + offset).copied().unwrap_or(0);
    (join(limb(1), limb(0)) >> (start % 64)) as u64
}

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds or subtracts `b` in place, as `step` does one limb. A carry out of `a` is dropped.
#[inline(always)]
fn ripple(a: &mut [u64], b: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = false;
    for (x, &y) in low.iter_mut().zip(b) {
        let (partial, first) = step(*x, y);
        let (total, second) = step(partial, u64::from(carry));
        (*x, carry) = (total, first | second);
    }
    for x in high {
        if !carry {
            break;
        }
        (*x, carry) = step(*x, 1);
    }
}

/// Writes the sum or the difference of `long` and `short`, and gives the last carry.
#[inline(always)]
fn combine(
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64) -> (u64, bool),
) -> bool {
    let mut carry = false;
    for ((limb, &x), &y) in out.iter_mut().zip(long).zip(short) {
        let (partial, first) = step(x, y);
        let (total, second) = step(partial, u64::from(carry));
        (*limb, carry) = (total, first | second);
    }
    for (limb, &x) in out.iter_mut().zip(long).skip(short.len()) {
        (*limb, carry) = step(x, u64::from(carry));
    }
    carry
}

/// `sum` has one limb more than the longer term.
#[inline]
pub fn add_into(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    sum[long.len()] = combine(sum, long, short, u64::overflowing_add).into();
}

pub fn add(a: &[u64], b: &[u64]) -> Vec<u64> {
    filled(a.len().max(b.len()) + 1, |sum| add_into(sum, a, b))
}

/// `a - b`, where `a` is no less than `b`.
#[inline]
pub fn subtract_into(difference: &mut [u64], a: &[u64], b: &[u64]) {
    combine(difference, a, b, u64::overflowing_sub);
}

pub fn subtract(a: &[u64], b: &[u64]) -> Vec<u64> {
    filled(a.len(), |difference| subtract_into(difference, a, b))
}

/// Adds `a * factor` to the limbs of `sum` that `a` spans, and returns the carry.
#[inline]
fn add_product(sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (x, &y) in sum.iter_mut().zip(a) {
        let partial = u128::from(y) * u128::from(factor) + u128::from(*x);
        let (low, overflow) = (partial as u64).overflowing_add(carry);
        (*x, carry) = (low, (partial >> 64) as u64 + u64::from(overflow));
    }
    carry
}

/// Takes `a * factor` from the limbs of `rest` that `a` spans, and returns the borrow.
#[inline]
fn subtract_product(rest: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    for (x, &y) in rest.iter_mut().zip(a) {
        let product = u128::from(y) * u128::from(factor);
        let (partial, first) = x.overflowing_sub(product as u64);
        let (low, second) = partial.overflowing_sub(borrow);
        (*x, borrow) = (low, (product >> 64) as u64 + u64::from(first) + u64::from(second));
    }
    borrow
}

/// `product` is as long as both factors.
pub fn multiply_into(product: &mut [u64], a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() >= LONG_FACTOR {
        return copy_into(product, &big::multiply(long, short));
    }
    for (place, &limb) in short.iter().enumerate() {
        product[place + long.len()] = add_product(&mut product[place..], long, limb);
    }
}

pub fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
    filled(a.len() + b.len(), |product| multiply_into(product, a, b))
}

fn copy_into(out: &mut [u64], a: &[u64]) {
    out[..a.len()].copy_from_slice(a);
}

/// The room for `a * 2^count`, always with a limb for the overflow.
pub fn shifted_length(a: &[u64], count: u64) -> usize {
    (count / 64) as usize + a.len() + 1
}

pub fn shift_left_into(shifted: &mut [u64], a: &[u64], count: u64) {
    let (shifted, part) = (&mut shifted[(count / 64) as usize..], count % 64);
    let mut below = 0;
    for (out, &limb) in shifted.iter_mut().zip(a) {
        (*out, below) = ((join(limb, below) << part >> 64) as u64, limb);
    }
    shifted[a.len()] = (join(0, below) << part >> 64) as u64;
}

pub fn shift_left(a: &[u64], count: u64) -> Vec<u64> {
    filled(shifted_length(a, count), |shifted| shift_left_into(shifted, a, count))
}

pub fn shift_right_into(shifted: &mut [u64], a: &[u64], count: u64) {
    if count < 64 * a.len() as u64 {
        (0..).zip(shifted).for_each(|(index, limb)| *limb = word_at(a, count + 64 * index));
    }
}

pub fn shift_right(a: &[u64], count: u64) -> Vec<u64> {
    let length = bit_length(a).saturating_sub(count).div_ceil(64);
    filled(length as usize, |shifted| shift_right_into(shifted, a, count))
}

/// Gives the remainder.
fn divide_by_limb(quotient: &mut [u64], a: &[u64], divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        shift_right_into(quotient, a, divisor.trailing_zeros().into());
        return word_at(a, 0) & (divisor - 1);
    }
    let mut remainder = 0;
    for (digit, &limb) in quotient.iter_mut().zip(a).rev() {
        *digit = (join(remainder, limb) / u128::from(divisor)) as u64;
        remainder = limb.wrapping_sub(digit.wrapping_mul(divisor));
    }
    remainder
}

/// The room for the quotient of `a` by `b`. The remainder's is the length of `b`.
pub fn quotient_length(a: &[u64], b: &[u64]) -> usize {
    (a.len() + 1).saturating_sub(b.len())
}

/// `b` is not zero.
pub fn divide_into(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len() < b.len() {
        copy_into(remainder, a);
    } else if let [divisor] = *b {
        remainder[0] = divide_by_limb(quotient, a, divisor);
    } else if b.len().min(a.len() - b.len()) >= LONG_DIVISOR {
        let results = big::divide(a, b);
        copy_into(quotient, &results.0);
        copy_into(remainder, &results.1);
    } else {
        long_division(quotient, remainder, a, b);
    }
}

/// The quotient and the remainder; `b` is not zero.
pub fn divide(a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (mut quotient, mut remainder) = (vec![0; quotient_length(a, b)], vec![0; b.len()]);
    divide_into(&mut quotient, &mut remainder, a, b);
    (trimmed(quotient), trimmed(remainder))
}

/// Knuth's algorithm D, for a divisor of two limbs or more.
fn long_division(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], b: &[u64]) {
    let length = b.len();
    let scale = u64::from(b[length - 1].leading_zeros());
    let mut scratch = Scratch::default();
    let (rest, divisor) = scratch.zeros(a.len() + length + 2).split_at_mut(a.len() + 1);
    shift_left_into(rest, a, scale);
    shift_left_into(divisor, b, scale);
    let divisor = &divisor[..length];
    let (first, second) = (u128::from(divisor[length - 1]), u128::from(divisor[length - 2]));
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[place..=place + length];
        let head = join(window[length], window[length - 1]);
        *digit = u64::try_from(head / first).unwrap_or(u64::MAX);
        // With the second limb taken into account, the guess is at most one too large.
        while u64::try_from(head - u128::from(*digit) * first)
            .is_ok_and(|slack| u128::from(*digit) * second > join(slack, window[length - 2]))
        {
            *digit -= 1;
        }
        if subtract_product(window, divisor, *digit) > window[length] {
            *digit -= 1;
            ripple(window, divisor, u64::overflowing_add);
        }
        window[length] = 0;
    }
    shift_right_into(remainder, rest, scale);
}

/// The square root rounded down, and by how much `a` exceeds its square.
pub fn square_root(a: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let mut root = near_square_root(a);
    let mut square = multiply(&root, &root);
    if compare(&square, a).is_gt() {
        ripple(&mut square, &root, u64::overflowing_sub);
        root = subtract(&root, &[1]);
        square = subtract(&square, &root);
    }
    (root, subtract(a, &square))
}

/// Less than one away from the square root: a step of Newton's from the root of the upper half.
fn near_square_root(a: &[u64]) -> Vec<u64> {
    if a.len() <= 2 {
        return trimmed(vec![join(word_at(a, 64), word_at(a, 0)).isqrt() as u64]);
    }
    let gained = (bit_length(a) - 3) / 4;
    let guess = near_square_root(&shift_right(a, 2 * gained + 2));
    let (correction, _) = divide(&shift_right(a, gained + 2), &guess);
    add(&shift_left(&guess, gained), &correction)
}

pub fn gcd_of_words(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    if small == 0 {
        return large;
    }
    // One division evens out the sizes, which the binary algorithm does only a bit at a time.
    let mut other = large % small;
    let twos = (small | other).trailing_zeros();
    let mut odd = small >> small.trailing_zeros();
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
    odd << twos
}

/// Lehmer's algorithm: the leading words predict many of Euclid's steps, which are applied at once.
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (large, small) = if compare(a, b).is_lt() { (b, a) } else { (a, b) };
    let (mut a, mut b) = (large.to_vec(), small.to_vec());
    while b.len() > 1 {
        let start = bit_length(&a) - 62;
        let steps = euclid_steps(word_at(&a, start) as i64, word_at(&b, start) as i64);
        if steps[0][1] == 0 {
            let (_, remainder) = divide(&a, &b);
            (a, b) = (b, remainder);
            continue;
        }
        b.resize(a.len(), 0);
        let mut carries = [0i128; 2];
        for (x, y) in a.iter_mut().zip(&mut b) {
            for (carry, [p, q]) in carries.iter_mut().zip(steps) {
                *carry = (*carry >> 64) + p as i128 * *x as i128 + q as i128 * *y as i128;
            }
            [*x, *y] = carries.map(|carry| carry as u64);
        }
        (a, b) = (trimmed(a), trimmed(b));
    }
    match b.first() {
        Some(&word) => vec![gcd_of_words(word, divide_by_limb(&mut vec![0; a.len()], &a, word))],
        None => a,
    }
}

/// The matrix of the steps that are the same for all numbers that begin with `x` and `y`.
fn euclid_steps(mut x: i64, mut y: i64) -> [[i64; 2]; 2] {
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    [[a, b], [c, d]]
}
