//! Structs and enums, through `Serde`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use cargo_scheme_runtime::{Callback, Error, ErrorKind, Handle, Procedure, Scheme, Serde};
use embedding::calls::data;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(rename_all = "kebab-case")]
struct Order {
    order_id: Id,
    note: Option<String>,
    shapes: Vec<Shape>,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Id(u8);

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(rename_all = "kebab-case")]
enum Shape {
    Empty,
    Circle(f64),
    Box(u8, u8),
    Ring { inner: u8, outer: u8 },
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(untagged)]
enum Loose {
    Whole(i64),
    Real(f64),
    Text(String),
    Point { x: u8, shape: Shape },
    Many(Vec<Loose>),
    Table(BTreeMap<String, u8>),
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(tag = "kind")]
enum Event {
    Click { x: u8 },
    Quit,
}

/// Checks how `value` is written in Scheme, and that it comes back the same.
#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, written: &str) {
    let scheme = &mut Scheme::builder().stress().build();
    assert_eq!(data::show::<String>(scheme, Serde(&value)).unwrap(), written);
    assert_eq!(data::echo::<Serde<T>>(scheme, Serde(&value)).unwrap().0, value);
}

fn read<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    data::parse(&mut Scheme::new(), text).map(|Serde(value)| value)
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(text: &str) -> String {
    let error = read::<T>(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    error.to_string()
}

#[test]
fn structs_are_association_lists_and_variants_are_tagged() {
    let shapes = vec![
        Shape::Empty,
        Shape::Circle(1.5),
        Shape::Box(2, 3),
        Shape::Ring { inner: 4, outer: 5 },
    ];
    round_trip(
        Order { order_id: Id(7), note: None, shapes },
        "((order-id . 7) (note . #f) \
         (shapes empty (circle . 1.5) (box 2 3) (ring (inner . 4) (outer . 5))))",
    );
    round_trip(
        (i128::MIN, 'λ', true, Some("x".to_owned()), BTreeMap::from([(1, [2, 3])])),
        "(-170141183460469231731687303715884105728 #\\λ #t \"x\" ((1 2 3)))",
    );
    round_trip(std::ffi::CString::from(c"ab"), "#u8(97 98)");
}

#[test]
fn types_that_look_at_the_data_first_are_read_too() {
    let table = Loose::Table(BTreeMap::from([("k".into(), 1)]));
    let point = Loose::Point { x: 1, shape: Shape::Circle(2.0) };
    round_trip(
        Loose::Many(vec![
            Loose::Whole(-1),
            Loose::Real(0.5),
            Loose::Text("a".into()),
            point,
            table,
        ]),
        "(-1 0.5 \"a\" ((x . 1) (shape circle . 2.0)) ((\"k\" . 1)))",
    );
    round_trip(
        [Event::Click { x: 1 }, Event::Quit],
        "(((kind . \"Click\") (x . 1)) ((kind . \"Quit\")))",
    );
    assert_eq!(read::<Event>("((kind . Quit))").unwrap(), Event::Quit);
}

#[test]
fn an_association_list_is_read_as_assoc_reads_it() {
    let order = read("((shapes . #(empty)) (order-id . 1) (other . #0=(a . #0#)) (order-id . 2))");
    assert_eq!(order.ok(), Some(Order { order_id: Id(1), note: None, shapes: vec![Shape::Empty] }));
    let map: BTreeMap<String, u8> = read("((\"a\" . 1) (\"a\" . 2) (b . 3))").unwrap();
    assert_eq!(map, BTreeMap::from([("a".into(), 1), ("b".into(), 3)]));
}

#[test]
fn an_error_names_the_field_and_the_value() {
    assert_eq!(
        refusal::<Order>("((order-id . 1) (shapes (ring (inner . 300))))"),
        "in `inner`: expected an exact integer from 0 to 255, but got: 300"
    );
    assert_eq!(refusal::<Order>("((shapes))"), "missing field `order-id`");
    assert_eq!(refusal::<Order>("(1)"), "expected a pair of a key and a value, but got: 1");
    assert_eq!(refusal::<Shape>("(box 1 2 3)"), "expected a list of length 2, but got: (1 2 3)");
    assert!(refusal::<Shape>("square").starts_with("unknown variant `square`"));
    assert!(refusal::<Shape>("circle").contains("name and its contents"));
    assert!(refusal::<Shape>("(empty)").contains("name alone"));
    assert!(refusal::<Shape>("5").contains("a symbol"));
}

#[test]
fn a_cycle_is_an_error() {
    #[derive(Deserialize, Debug)]
    struct Endless(#[allow(dead_code)] Option<Box<Endless>>);

    assert_eq!(refusal::<Loose>("#0=(1 #0#)"), "the data nests more than 256 deep");
    assert_eq!(refusal::<Endless>("1"), "the data nests more than 256 deep");
    assert!(refusal::<Vec<u8>>("#0=(1 . #0#)").starts_with("expected a list"));
}

#[test]
fn a_callback_takes_and_gives_them() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let wrap = Callback::new(|Serde(Id(side))| Serde(Shape::Box(side, side)));
    let made: Handle = data::echo::<Procedure>(scheme, wrap)?.call(scheme, (2,))?;
    assert_eq!(made.written(scheme)?, "(box 2 2)");
    Ok(())
}
