//! Seeded properties of numbers, through the primitives that programs call: the tower agrees with
//! plain arithmetic on `num-bigint`'s integers, and every number survives being printed.

use cargo_scheme_runtime::data::equivalence::equal;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::printer::written;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::primitives;
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::value::{Text, Value, Vector};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, Zero};

const ROUNDS: usize = 1000;

/// A seeded generator: xorshift.
struct Random(u64);

impl Random {
    fn word(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.word() >> 8) as usize % bound
    }

    /// Mostly near a power of two at which a representation or an algorithm changes.
    fn integer(&mut self) -> BigInt {
        let bits = [0, 3, 31, 32, 53, 62, 62, 63, 64, 128, 200][self.below(11)];
        let edge = BigInt::from(1) << bits;
        let size: BigInt = match self.below(3) {
            0 => (0..4).fold(BigInt::ZERO, |high, _| (high << 64) + self.word()) % edge,
            _ => edge + self.below(3) - 1,
        };
        if self.below(2) == 0 { size } else { -size }
    }

    /// A numerator, and a positive denominator that is often 1.
    fn ratio(&mut self) -> (BigInt, BigInt) {
        let denominator = if self.below(3) == 0 { BigInt::ZERO } else { self.integer().abs() };
        (self.integer(), denominator + 1)
    }

    fn flonum(&mut self) -> f64 {
        const SPECIAL: [f64; 6] = [0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 5e-324];
        match self.below(4) {
            0 => SPECIAL[self.below(SPECIAL.len())],
            1 => self.below(100_000) as f64 / 100.0,
            2 => self.integer().to_string().parse().unwrap(),
            _ => f64::from_bits(self.word()),
        }
    }

    fn real(&mut self, cx: &mut Cx) -> Value {
        match self.below(2) {
            0 => Value::flonum(cx, self.flonum()),
            _ => read(cx, &lowest_terms(self.ratio())),
        }
    }

    fn number(&mut self, cx: &mut Cx) -> Value {
        let parts = [self.real(cx), self.real(cx)];
        if self.below(3) == 0 { call(cx, "make-rectangular", &parts) } else { parts[0] }
    }

    fn datum(&mut self, cx: &mut Cx, depth: usize) -> Value {
        let length = self.below(4);
        let chars = (0..length).filter_map(|_| {
            let bound = [0x80, 0x3000, 0x11_0000][self.below(3)];
            char::from_u32(self.below(bound) as u32)
        });
        let text: String = chars.collect();
        match self.below(if depth == 0 { 7 } else { 10 }) {
            0 | 1 => self.number(cx),
            2 => text.chars().next().map_or(Value::TRUE, Value::char),
            3 => Text::from_str(cx, &text).value(),
            choice @ 4..=6 => {
                // The last is a symbol that would read as a number.
                let text = if choice == 6 { written(self.number(cx)) } else { text };
                let text = Text::from_str(cx, &text).value();
                call(cx, if choice == 4 { "string->utf8" } else { "string->symbol" }, &[text])
            }
            choice => {
                let items: Vec<_> = (0..=length).map(|_| self.datum(cx, depth - 1)).collect();
                match choice {
                    7 => Vector::new(cx, &items[1..]).value(),
                    8 => cx.list(&items[1..]),
                    _ => call(cx, "cons*", &items),
                }
            }
        }
    }
}

fn read(cx: &mut Cx, text: &str) -> Value {
    let datum = reader::read(cx, &mut Input::from_bytes(text.into()));
    datum.ok().flatten().unwrap_or_else(|| panic!("`{text}` does not read"))
}

/// What each row of this name gives, if it takes so many arguments.
fn results(cx: &mut Cx, name: &str, arguments: &[Value]) -> Vec<Value> {
    let rows = primitives::all().filter(|row| row.name == name && row.accepts(arguments.len()));
    let results: Option<Vec<_>> = rows.map(|row| (row.apply)(cx, arguments)).collect();
    let results = results.filter(|results| !results.is_empty());
    results.unwrap_or_else(|| panic!("`{name}` refuses {}", written(cx.list(arguments))))
}

fn call(cx: &mut Cx, name: &str, arguments: &[Value]) -> Value {
    results(cx, name, arguments)[0]
}

/// The result prints as `wanted`, and has the one representation that such a number may have.
#[track_caller]
fn check(cx: &mut Cx, name: &str, arguments: &[&dyn ToString], wanted: impl ToString) {
    let arguments: Vec<_> = arguments.iter().map(|it| read(cx, &it.to_string())).collect();
    let wanted = wanted.to_string();
    for result in results(cx, name, &arguments) {
        assert_eq!(written(result), wanted, "`{name}` of {}", written(cx.list(&arguments)));
        assert!(equal(result, read(cx, &wanted)), "`{name}` gives a misshapen {wanted}");
    }
}

fn lowest_terms((numerator, denominator): (BigInt, BigInt)) -> String {
    let common = numerator.gcd(&denominator) * denominator.signum();
    match (numerator / &common, denominator / &common) {
        (whole, one) if one == 1.into() => whole.to_string(),
        (numerator, denominator) => format!("{numerator}/{denominator}"),
    }
}

fn truth(holds: bool) -> &'static str {
    if holds { "#t" } else { "#f" }
}

#[test]
fn integers_agree_with_num_bigint() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(1));
    for _ in 0..ROUNDS {
        let (a, b, count) = (&random.integer(), &random.integer(), random.below(140));
        check(cx, "+", &[a, b], a + b);
        check(cx, "-", &[a, b], a - b);
        check(cx, "*", &[a, b], a * b);
        check(cx, "-", &[a], -a);
        check(cx, "abs", &[a], a.abs());
        check(cx, "gcd", &[a, b], a.gcd(b));
        check(cx, "lcm", &[a, b], a.lcm(b));
        check(cx, "expt", &[a, &(count % 6)], a.pow(count as u32 % 6));
        check(cx, "sqrt", &[&(a * a)], a.abs());
        check(cx, "odd?", &[a], truth(a.is_odd()));
        check(cx, "bitwise-and", &[a, b], a & b);
        check(cx, "bitwise-ior", &[a, b], a | b);
        check(cx, "bitwise-xor", &[a, b], a ^ b);
        check(cx, "bitwise-not", &[a], !a);
        check(cx, "bitwise-length", &[a], a.max(&!a).bits());
        check(cx, "bitwise-arithmetic-shift", &[a, &count], a << count);
        check(cx, "bitwise-arithmetic-shift", &[a, &-(count as i64)], a >> count);
        if !b.is_zero() {
            check(cx, "quotient", &[a, b], a / b);
            check(cx, "remainder", &[a, b], a % b);
            check(cx, "floor-quotient", &[a, b], a.div_floor(b));
            check(cx, "modulo", &[a, b], a.mod_floor(b));
            check(cx, "mod", &[a, b], a.mod_floor(&b.abs()));
        }
    }
}

#[test]
fn ratios_agree_with_cross_multiplication() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(2));
    for _ in 0..ROUNDS {
        let ((a, b), (c, d)) = (&random.ratio(), &random.ratio());
        let (p, q) = (&format!("{a}/{b}"), &format!("{c}/{d}"));
        check(cx, "+", &[p, q], lowest_terms((a * d + c * b, b * d)));
        check(cx, "-", &[p, q], lowest_terms((a * d - c * b, b * d)));
        check(cx, "*", &[p, q], lowest_terms((a * c, b * d)));
        check(cx, "<", &[p, q], truth(a * d < c * b));
        check(cx, "=", &[p, q], truth(a * d == c * b));
        check(cx, "floor", &[p], a.div_floor(b));
        check(cx, "ceiling", &[p], -(-a).div_floor(b));
        check(cx, "truncate", &[p], a / b);
        let (half_up, rest): (BigInt, _) = Integer::div_mod_floor(&(a * 2 + b), &(b * 2));
        check(cx, "round", &[p], &half_up - u8::from(rest.is_zero() && half_up.is_odd()));
        if !c.is_zero() {
            check(cx, "/", &[p, q], lowest_terms((a * d, b * c)));
        }
    }
}

#[test]
fn complex_integers_agree_with_their_parts() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(3));
    for _ in 0..ROUNDS {
        let [a, b, c, d] = &[(); 4].map(|()| random.integer());
        let (z, w) = (&format!("{a}{b:+}i"), &format!("{c}{d:+}i"));
        let product = written(read(cx, &format!("{}{:+}i", a * c - b * d, a * d + b * c)));
        check(cx, "*", &[z, w], &product);
        if !c.is_zero() || !d.is_zero() {
            let z = written(read(cx, z));
            check(cx, "/", &[&product, w], z);
        }
    }
}

#[test]
fn an_integer_and_a_flonum_compare_exactly() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(4));
    for _ in 0..ROUNDS {
        let n = &random.integer();
        let nearest: f64 = n.to_string().parse().unwrap();
        let (x, exact) = (&format!("{nearest:e}"), &BigInt::from_f64(nearest).unwrap());
        check(cx, "exact", &[x], exact);
        let printed = written(Value::flonum(cx, nearest));
        check(cx, "inexact", &[n], printed);
        check(cx, "<", &[n, x], truth(n < exact));
        check(cx, "=", &[x, n], truth(n == exact));
        check(cx, "<=", &[x, n], truth(exact <= n));
    }
}

#[test]
fn numbers_survive_printing_in_each_radix() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(5));
    for _ in 0..ROUNDS {
        let number = random.number(cx);
        for radix in [2, 8, 10, 16].map(Value::fixnum) {
            let text = call(cx, "number->string", &[number, radix]);
            let again = call(cx, "string->number", &[text, radix]);
            assert!(equal(number, again), "{} in radix {}", written(text), written(radix));
        }
    }
}

/// `io/tests.rs` has the same for shared structure, awkward symbols and each notation.
#[test]
fn read_inverts_write_for_every_type() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(6));
    for _ in 0..4 * ROUNDS {
        let datum = random.datum(cx, 3);
        let text = written(datum);
        assert!(equal(datum, read(cx, &text)), "{text}");
    }
}
