//! Number syntax, and the integer and float algorithms against independent implementations.

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::{Integer, ParseError, Rational, Rounding, eqv, float, is_number_syntax, parse, write};
use crate::machine::{Cx, Settings};
use crate::value::Value;

fn text(number: Value, radix: u32) -> String {
    let mut out = String::new();
    write(&mut out, number, radix);
    out
}

/// A seeded generator: xorshift.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    /// An integer of up to `limbs` limbs, most of them at a boundary where carries go wrong.
    fn integer(&mut self, limbs: u64) -> BigInt {
        let mut n = BigInt::ZERO;
        for _ in 0..=self.next() % limbs {
            let boundary = [0, 1 << 62, 1 << 63, self.next()][self.next() as usize % 4];
            n = (n << 64) + u64::wrapping_add(boundary, self.next() % 3).wrapping_sub(1);
        }
        if self.next() & 1 == 0 { n } else { -n }
    }
}

#[test]
fn text_reads_as_the_number_that_prints_like_this() {
    let cases = "
        +5 5  -0 0  007 7  6/4 3/2  -8/2 -4  0/7 0  4611686018427387904 4611686018427387904
        #xFF 255  #b-101/11 -5/3  #O17 15  #d10 10  #e#x10 16  #X#I10 16.0  #x1e2 482  #b1.1 1.5
        1. 1.0  .5 0.5  -.0 -0.0  #i-0 -0.0  1e2 100.0  1S2 100.0  1f2 100.0  1d-2 0.01  1L+2 100.0
        1.5|53 1.5  2|24 2.0  1e21 1.0e21  1e20 100000000000000000000.0  1e-7 1.0e-7  1e-6 0.000001
        1.2345e25 1.2345e25  5e-324 5.0e-324  1e400 +inf.0  -1e-400 -0.0  1e99999999999999 +inf.0
        #e1.25 5/4  #e1e3 1000  #e-1.5e-2 -3/200  #e0e999999999 0  #i1/4 0.25  #i-1/0 -inf.0
        +INF.0 +inf.0  -nan.0 +nan.0  +i +i  -I -i  1+i 1+i  0+2i +2i  1/2-3/4i 1/2-3/4i  3+0i 3
        1+2.0i 1.0+2.0i  1-0.0i 1.0-0.0i  +inf.0i 0.0+inf.0i  +nan.0-inf.0i +nan.0-inf.0i
        1e1+1e-1i 10.0+0.1i  #e1.5+2.5i 3/2+5/2i  2@0 2  2@0.0 2.0+0.0i  #e2@0.0 2";
    let cx = &mut Cx::new(Settings::default());
    for case in cases.split_whitespace().collect::<Vec<_>>().chunks(2) {
        assert_eq!(parse(cx, case[0], 10).map(|z| text(z, 10)).as_deref(), Ok(case[1]), "{case:?}");
        assert!(is_number_syntax(case[0]), "{case:?}");
    }
}

#[test]
fn other_text_is_no_number() {
    let cases =
        "+ - . ... +. i 1i 1+ 1+2 +-1 1/ /2 1/0 1/-2 1/2.0 1e e1 1e+ 1.2.3 1_0 inf.0 +inf +in
        # #x #e #e#e1 #x#b1 #b2 #b1e1 #x1|5 1| #e+inf.0 1@ @1 1@+i +i+i 1+ii λ 1λ +λ ٣";
    let cx = &mut Cx::new(Settings::default());
    for case in cases.split_whitespace().chain(["", " 1", "1 "]) {
        assert_eq!(parse(cx, case, 10), Err(ParseError::NotANumber), "{case}");
        assert!(!is_number_syntax(case), "{case}");
    }
    for case in ["#e1e999999999", "#e1e-999999999", "#e1e99999999999999999999999"] {
        assert_eq!(parse(cx, case, 10), Err(ParseError::TooLarge), "{case}");
    }
}

#[test]
fn eqv_compares_exactness_and_the_sign_of_zero() {
    let distinct = "0 0.0 -0.0 1e100 +nan.0 1/2 0.5 +i +1.0i #e1e30 #e-1e30 #e1e-30 1e30";
    let cx = &mut Cx::new(Settings::default());
    for a in distinct.split(' ') {
        for b in distinct.split(' ') {
            let [x, y] = [a, b].map(|text| parse(cx, text, 10).unwrap());
            assert_eq!(x == y || eqv(x, y), a == b, "{a} {b}");
        }
    }
}

#[test]
fn flonums_survive_text_and_exactness() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(1));
    let edges = [0.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, 0.1, 1e21, 1e23];
    let samples = (0..500).map(|_| f64::from_bits(random.next() >> (random.next() % 14)));
    for x in samples.chain(edges).filter(|x| x.is_finite()) {
        let flonum = Value::flonum(cx, x);
        for radix in [2, 8, 10, 16] {
            assert_eq!(parse(cx, &text(flonum, radix), radix).unwrap().as_flonum(), Some(x));
        }
        assert_eq!(Rational::from_f64(cx, x).to_f64(), x);
    }
}

#[test]
fn rationals_round_to_the_float_that_the_standard_library_reads() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(2));
    for _ in 0..2000 {
        let decimal = format!("{}e{}", random.integer(2), (random.next() % 700) as i64 - 380);
        let exact = Rational::of(parse(cx, &format!("#e{decimal}"), 10).unwrap()).unwrap();
        assert_eq!(exact.to_f64(), decimal.parse::<f64>().unwrap(), "{decimal}");
    }
    let subnormals = [1, 2, 3, 5, 6, 10].map(|n| float::compose(&[n], -1076, false).to_bits());
    assert_eq!(subnormals, [0, 0, 1, 1, 2, 2]);
    assert_eq!(float::compose(&[u64::MAX], 960, false), f64::INFINITY);
}

#[test]
fn integers_agree_with_num_bigint() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(3));
    for (rounds, limbs) in [(1500, 1), (4000, 4), (200, 20), (6, 700)] {
        for _ in 0..rounds {
            let common = if random.next() & 3 == 0 { random.integer(limbs) } else { 1.into() };
            let [a, b] = [limbs, limbs.min(400)].map(|limbs| random.integer(limbs) * &common);
            check_integers(cx, &a, &b);
        }
    }
}

fn check_integers(cx: &mut Cx, a: &BigInt, b: &BigInt) {
    let check = |ours: Integer, theirs: BigInt| {
        assert_eq!(text(ours.value(), 16), theirs.to_str_radix(16), "{a} {b}");
        assert_eq!(ours.as_fixnum().is_some(), i64::try_from(theirs * 2).is_ok(), "{a} {b}");
    };
    let [m, n] = [a, b].map(|n| Integer::of(parse(cx, &n.to_string(), 10).unwrap()).unwrap());
    assert_eq!(m.compare(n), a.cmp(b));
    assert_eq!(m.to_f64(), a.to_string().parse::<f64>().unwrap());
    check(m.negate(cx), -a);
    check(m.add(cx, n), a + b);
    check(m.subtract(cx, n), a - b);
    check(m.multiply(cx, n).unwrap(), a * b);
    check(m.gcd(cx, n), a.gcd(b));
    check(m.power(cx, 3).unwrap(), a.pow(3));
    let (root, rest) = m.square_root(cx);
    check(root, a.magnitude().sqrt().into());
    check(rest, (a.magnitude() - a.magnitude().sqrt().pow(2)).into());
    if n != Integer::ZERO {
        for (rounding, theirs) in
            [(Rounding::Truncate, a.div_rem(b)), (Rounding::Floor, a.div_mod_floor(b))]
        {
            let ours = m.divide(cx, n, rounding);
            check(ours.0, theirs.0);
            check(ours.1, theirs.1);
        }
    }
}
