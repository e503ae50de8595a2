//! Every primitive, given arguments of any type and number, returns or raises: it never panics.

use cargo_scheme_runtime::data::equivalence::equal;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::machine::{Cx, Settings, Stop};
use cargo_scheme_runtime::primitives::{self, Effect, Primitive};
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::value::{Text, Value};

/// A datum of each type, and the edges of each representation.
const DATA: &str = r#"(
    0 1 2 3 -1 16 255 256 55296 4611686018427387903 -4611686018427387904
    18446744073709551616 -18446744073709551617 1/2 -7/18446744073709551616
    0.0 -0.0 2.0 -1.5 1e308 5e-324 +inf.0 -inf.0 +nan.0 +i 1.5-2.0i +inf.0+nan.0i
    #t #f #\a #\x0 #\x10ffff symbol || "" "aλ" "1e1" "(1 #\\"
    () (1 2) (#\a #\b) ((a . 1)) (1 . 2) #0=(1 . #0#) #1=(#1#)
    #() #(#\a 2) #2=#(#2#) #u8() #u8(1 255 3)
)"#;

const CALLS_PER_PRIMITIVE: usize = 1500;

/// Leaves out the libraries' private helpers, and what would touch the world around the test.
fn public_primitives() -> impl Iterator<Item = &'static Primitive> {
    primitives::all().filter(|row| {
        !["system", "mkdir", "delete-directory", "chmod"].contains(&row.name)
            && !row.name.starts_with("foreign-")
            && !row.name.starts_with('%')
            && !row.name.ends_with("-file")
            && !row.name.ends_with("exit")
    })
}

fn named(name: &str) -> &'static Primitive {
    primitives::all().find(|row| row.name == name).unwrap()
}

fn machine() -> Cx {
    // While expanding, the standard input is empty and the standard output is not used.
    Cx::new(Settings { heap_capacity: Some(16 << 20), expanding: true, ..Settings::default() })
}

fn samples(cx: &mut Cx) -> Vec<Value> {
    let data = reader::read(cx, &mut Input::from_bytes(DATA.into())).unwrap().unwrap();
    let text = Text::from_str(cx, "some (text").value();
    let mut make = |name, arguments: &[Value]| (named(name).apply)(cx, arguments).unwrap();
    let bytes = make("string->utf8", &[text]);
    let ports = [
        make("open-input-string", &[text]),
        make("open-input-bytevector", &[bytes]),
        make("open-output-string", &[]),
        make("open-output-bytevector", &[]),
    ];
    let others = [Value::EOF, Value::UNSPECIFIED, named("list").procedure.value()];
    data.items().chain(ports).chain(others).collect()
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    /// Changes one argument at a time, and a small index is likely, so that later checks are reached.
    fn vary(&mut self, row: &Primitive, arguments: &mut Vec<Value>, samples: &[Value]) {
        let spare = row.optional + if row.has_rest { 3 } else { 0 };
        arguments.resize(row.required + self.below(spare + 1), Value::fixnum(0));
        if !arguments.is_empty() {
            let choices = if self.below(4) == 0 { &samples[..5] } else { samples };
            let index = self.below(arguments.len());
            arguments[index] = choices[self.below(choices.len())];
        }
    }
}

/// A call without its port would print among the results of the tests.
fn writes_to_the_console(row: &Primitive, count: usize) -> bool {
    let prints = ["write", "display", "newline"].iter().any(|verb| row.name.starts_with(verb));
    prints && count == row.required && row.optional > 0
}

#[test]
fn no_arguments_cause_a_panic() {
    let mut random = Random(1);
    for row in public_primitives() {
        let cx = &mut machine();
        let mut samples = samples(cx);
        if row.name == "write-simple" {
            // The report lets it loop on a cycle.
            samples.retain(|&sample| !printer::written(sample).contains("#0#"));
        }
        let (mut accepted, mut arguments) = (Vec::new(), Vec::new());
        for _ in 0..CALLS_PER_PRIMITIVE {
            random.vary(row, &mut arguments, &samples);
            if writes_to_the_console(row, arguments.len()) {
                continue;
            }
            if (row.apply)(cx, &arguments).is_some() {
                accepted.clone_from(&arguments);
                continue;
            }
            cx.dismiss_fault();
            if !accepted.is_empty() && random.below(2) == 0 {
                arguments.clone_from(&accepted);
            }
        }
    }
}

#[test]
fn a_fast_row_agrees_with_the_general_one() {
    let (cx, mut random) = (&mut machine(), Random(2));
    let samples = samples(cx);
    for fast in public_primitives().filter(|row| row.effect <= Effect::Allocates) {
        let twins = primitives::all().filter(|row| row.name == fast.name);
        for general in twins.filter(|row| row.function != fast.function) {
            let mut arguments = Vec::new();
            for _ in 0..CALLS_PER_PRIMITIVE {
                random.vary(fast, &mut arguments, &samples);
                if !general.accepts(arguments.len()) {
                    continue;
                }
                let (a, b) = ((fast.apply)(cx, &arguments), (general.apply)(cx, &arguments));
                if !a.zip(b).map_or(a == b, |(a, b)| equal(a, b)) {
                    let arguments = cx.list(&arguments);
                    panic!("`{}` differs on {}", fast.name, printer::written(arguments));
                }
            }
        }
    }
}

#[test]
fn a_wrong_number_of_arguments_raises() {
    let cx = &mut machine();
    for row in public_primitives() {
        for count in (0..8).filter(|&count| !row.accepts(count)) {
            let outcome = cx.run(row.procedure.value(), &vec![Value::fixnum(1); count]);
            assert!(matches!(outcome, Err(Stop::Uncaught(_))), "`{}` took {count}", row.name);
        }
    }
}
