//! Each shortcut gives what the primitives that it serves give, or declines.

use cargo_scheme_runtime::data::equivalence::equal;
use cargo_scheme_runtime::fast::{data, fixnums, flonums, mixed};
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::primitives;
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::value::{Type, Value};

const SAMPLES: &str = "(0 1 -1 2 -7 8 62 63 255 256 2147483648 9007199254740993 4611686018427387903
    -4611686018427387904 4611686018427387904 1/2 0.0 -0.0 1.0 -2.5 9007199254740992.0 1.1e-19 3.6e19
    4611686018427387904.0 1e300 +inf.0 -inf.0 +nan.0 +i () #\\a #\\b (1 . 2) (((1) 2) (3) 4 5) #(1 2)
    \"ab\" #u8(1 2 3 4 5 6 7 8 9))";

/// New ones each time, since some shortcuts write.
fn samples(cx: &mut Cx) -> Vec<Value> {
    let list = reader::read(cx, &mut Input::from_bytes(SAMPLES.into()));
    list.unwrap().unwrap().items().collect()
}

#[test]
fn shortcuts_agree_with_their_primitives() {
    let cx = &mut Cx::new(Settings::default());
    let (mine, theirs) = (samples(cx), samples(cx));
    let all = [data::rows::BOXED, fixnums::rows::BOXED, flonums::rows::BOXED].concat();
    for (row, shortcut) in
        primitives::all().flat_map(|it| it.shortcuts.iter().map(move |s| (it, s)))
    {
        let boxed = all.iter().find(|it| it.0 == shortcut).unwrap().1;
        let mut choices = vec![Vec::new()];
        for &wanted in shortcut.parameters {
            let fitting = (0..mine.len()).filter(|&it| Type::of(mine[it]).is_within(wanted));
            let extended = |it| choices.iter().map(move |chosen| [&chosen[..], &[it]].concat());
            choices = fitting.flat_map(extended).collect();
        }
        for chosen in choices {
            let [operands, copies] =
                [&mine, &theirs].map(|from| Vec::from_iter(chosen.iter().map(|&it| from[it])));
            let wanted = (row.apply)(cx, &copies);
            let is_right = match boxed(cx, &operands) {
                Some(got) => {
                    Type::of(got).is_within(shortcut.result)
                        && wanted.is_some_and(|it| equal(got, it))
                }
                None => !row.is_covered || wanted.is_none(),
            };
            let is_same = operands.iter().zip(&copies).all(|(&a, &b)| equal(a, b));
            assert!(
                is_right && is_same,
                "{} differs from {} at {chosen:?}",
                shortcut.path,
                row.name
            );
        }
    }
}

#[test]
fn predicates_tell_the_truth_about_types() {
    let cx = &mut Cx::new(Settings::default());
    let samples = [samples(cx), vec![Value::FALSE, Value::TRUE]].concat();
    for row in primitives::all() {
        for &sample in samples.iter().filter(|_| row.tested.is_some()) {
            let holds = row.tested.map(|tested| Value::boolean(Type::of(sample).is_within(tested)));
            assert_eq!((row.apply)(cx, &[sample]), holds, "{}", row.name);
        }
    }
}

#[test]
fn each_inlined_primitive_with_two_shortcuts_has_a_mixed_entry() {
    let rows = primitives::all().filter(|row| row.is_mixed());
    let mut names: [Vec<_>; 2] = [rows.map(|row| row.function).collect(), mixed::ALL.into()];
    names.iter_mut().for_each(|names| names.sort_unstable());
    assert_eq!(names[0], names[1]);
}

/// The compiler adds such tests after it has chosen the parts that a crate depends on.
#[test]
fn each_predicate_of_a_type_is_in_the_core() {
    for row in primitives::all().filter(|row| row.tested.is_some()) {
        assert_eq!(row.package, "cargo-scheme-core", "{}", row.name);
    }
}
