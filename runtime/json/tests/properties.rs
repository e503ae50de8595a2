//! Seeded properties of the reader and the writer, through the primitives that SRFI 180 calls.

use cargo_scheme_core::data::equivalence::equal;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::io::port::{Content, Device, Port};
use cargo_scheme_core::io::printer::written;
use cargo_scheme_core::machine::{Cx, Settings};
use cargo_scheme_core::number;
use cargo_scheme_core::value::{Symbol, Text, Value, Vector};
use cargo_scheme_json::EXTENSION;

const ROUNDS: usize = 3000;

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

    fn digits(&mut self, most: usize) -> String {
        (0..=self.below(most)).map(|_| char::from(b'0' + self.below(10) as u8)).collect()
    }

    fn text(&mut self) -> String {
        let chars = (0..self.below(24)).filter_map(|_| {
            let bound = [0x80, 0x80, 0x80, 0x3000, 0x11_0000][self.below(5)];
            char::from_u32(self.below(bound) as u32)
        });
        chars.collect()
    }

    fn value(&mut self, cx: &mut Cx, depth: usize) -> Value {
        match self.below(if depth == 0 { 5 } else { 9 }) {
            0 => [Value::TRUE, Value::FALSE, Symbol::intern(cx, "null").value()][self.below(3)],
            1 => {
                let text = format!("{}{}", ["", "-"][self.below(2)], self.digits(30));
                number::parse(cx, &text, 10).ok().unwrap()
            }
            2 => {
                let x = f64::from_bits(self.word());
                Value::flonum(cx, if x.is_finite() { x } else { -0.0 })
            }
            3 => Value::flonum(cx, self.below(1_000_000) as f64 / 1000.0),
            4 => Text::from_str(cx, &self.text()).value(),
            choice => {
                let mut items: Vec<_> =
                    (0..self.below(5)).map(|_| self.value(cx, depth - 1)).collect();
                if choice % 2 == 0 {
                    return Vector::new(cx, &items).value();
                }
                for item in &mut items {
                    let key = Symbol::spelled(cx, &self.text()).value();
                    *item = cx.cons(key, *item);
                }
                cx.list(&items)
            }
        }
    }

    fn mutate(&mut self, text: &str) -> String {
        const LIKELY: &[u8] = b"[]{}:,\"\\ \n-+.eE019udtfn";
        let mut chars = Vec::from_iter(text.chars());
        for _ in 0..=self.below(3) {
            let (at, new) = (self.below(chars.len() + 1), LIKELY[self.below(LIKELY.len())].into());
            match self.below(4) {
                0 => chars.truncate(at),
                1 if at < chars.len() => _ = chars.remove(at),
                2 if at < chars.len() => chars[at] = new,
                _ => chars.insert(at, new),
            }
        }
        String::from_iter(chars)
    }
}

fn call(cx: &mut Cx, name: &str, arguments: &[Value]) -> Value {
    let row = EXTENSION.primitives().find(|row| row.name == name).unwrap();
    (row.apply)(cx, arguments).unwrap()
}

fn write(cx: &mut Cx, value: Value) -> String {
    call(cx, "%json->string", &[value]).as_text().unwrap().into()
}

/// The first value of `text`, given in pieces of `size` characters, or the description of its
/// fault.
fn read(cx: &mut Cx, text: &str, size: usize) -> Result<Value, String> {
    let (framing, limit) = (Symbol::intern(cx, "plain").value(), Value::fixnum(1 << 20));
    let reader = call(cx, "%json-reader", &[framing, limit, limit]);
    let chars = Vec::from_iter(text.chars());
    let mut pieces = chars.chunks(size).map(|piece| String::from_iter(piece).into_bytes());
    loop {
        let input = pieces.next().map_or(Value::EOF, |piece| {
            Port::reading(Input::from_bytes(piece), Content::Text, Device::String).into_value(cx)
        });
        let result = call(cx, "%json-read-value", &[reader, input]);
        if result != reader {
            return Ok(result);
        } else if let Some(failure) = call(cx, "%json-failure", &[reader]).as_text() {
            return Err(failure.into());
        }
    }
}

#[test]
fn reading_inverts_writing_in_pieces_of_any_size() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(1));
    for _ in 0..ROUNDS {
        let value = random.value(cx, 3);
        let text = write(cx, value);
        for size in [usize::MAX, 1 + random.below(20)] {
            assert!(equal(value, read(cx, &text, size).unwrap()), "{text} in pieces of {size}");
        }
    }
}

#[test]
fn mutated_text_has_one_outcome_however_it_is_cut() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(2));
    for _ in 0..ROUNDS {
        let value = random.value(cx, 3);
        let text = random.mutate(&write(cx, value));
        let outcome = read(cx, &text, usize::MAX);
        let in_pieces = read(cx, &text, 1 + random.below(9));
        assert_eq!(outcome.clone().map(written), in_pieces.map(written), "{text}");
        match outcome {
            Ok(Value::EOF) => assert_eq!(text.trim(), ""),
            Ok(value) => {
                let again = write(cx, value);
                assert!(equal(value, read(cx, &again, usize::MAX).unwrap()), "{text}");
            }
            Err(failure) => assert!(failure.contains(" at line "), "{failure}"),
        }
    }
}

#[test]
fn decimals_are_rounded_as_rust_rounds_them() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(3));
    for _ in 0..10 * ROUNDS {
        let text = format!("{}.{}", random.below(1 << 30) >> random.below(30), random.digits(14));
        assert_eq!(read(cx, &text, usize::MAX).unwrap().as_flonum(), text.parse().ok(), "{text}");
    }
}

#[test]
fn every_character_can_be_written_as_escapes() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(4));
    for _ in 0..ROUNDS {
        let text = random.text();
        let escapes = String::from_iter(text.encode_utf16().map(|unit| format!("\\u{unit:04X}")));
        let value = read(cx, &format!("\"{escapes}\""), 1 + random.below(40)).unwrap();
        assert_eq!(String::from(value.as_text().unwrap()), text);
    }
}
