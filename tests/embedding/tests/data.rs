//! `Data` brings every value back as it was, and `Serde` refuses what it would change.

use std::collections::BTreeMap;
use std::fmt::Debug;

use cargo_scheme_runtime::{Data, Scheme, Serde};
use embedding::calls::data;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

/// Each shape of serde's model, with the names that `Data` could confuse.
#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[serde(rename_all = "lowercase")]
enum Tree {
    Null,
    Leaf,
    Some(Box<Tree>),
    Maybe(Option<Box<Tree>>),
    Twice(Option<Option<Option<()>>>),
    Flag(Option<bool>),
    Pair(char, i128),
    Fields { some: Vec<Tree>, null: Option<String> },
    ByName(BTreeMap<String, Tree>),
    ByKey(BTreeMap<Tree, (Tree,)>),
    Tagged(Tagged),
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[serde(tag = "kind")]
enum Tagged {
    Empty,
    Full { items: Vec<Option<Option<bool>>>, table: BTreeMap<String, Vec<u8>> },
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Random) -> T) -> Option<T> {
        (self.below(3) > 0).then(|| make(self))
    }

    fn several<T, All: FromIterator<T>>(&mut self, make: impl Fn(&mut Random) -> T) -> All {
        (0..self.below(3)).map(|_| make(self)).collect()
    }

    fn word(&mut self) -> String {
        ["", "a", "null", "some", "λ 1", "\u{ffff}"][self.below(6) as usize].into()
    }

    fn tree(&mut self, depth: u32) -> Tree {
        let inner = |it: &mut Random| it.tree(depth - 1);
        match self.below(if depth == 0 { 6 } else { 12 }) {
            0 => Tree::Null,
            1 => Tree::Leaf,
            2 => Tree::Twice(self.maybe(|it| it.maybe(|it| it.maybe(|_| ())))),
            3 => Tree::Flag(self.maybe(|it| it.below(2) == 0)),
            4 => Tree::Pair('λ', i128::MIN >> self.below(128)),
            5 => Tree::Tagged(Tagged::Full {
                items: self.several(|it| it.maybe(|it| it.maybe(|_| false))),
                table: self.several(|it| (it.word(), it.several(|_| 7))),
            }),
            6 => Tree::Tagged(Tagged::Empty),
            7 => Tree::Some(inner(self).into()),
            8 => Tree::Maybe(self.maybe(|it| inner(it).into())),
            9 => Tree::Fields { some: self.several(inner), null: self.maybe(Random::word) },
            10 => Tree::ByName(self.several(|it| (it.word(), inner(it)))),
            _ => Tree::ByKey(self.several(|it| (inner(it), (inner(it),)))),
        }
    }

    fn json(&mut self, depth: u32) -> Json {
        match self.below(if depth == 0 { 5 } else { 11 }) {
            0 => Json::Null,
            1 => json!(self.below(2) == 0),
            2 => json!(u64::MAX >> self.below(64)),
            3 => json!(self.below(5) as f64 / -2.0),
            4 => json!(self.word()),
            5..8 => Json::Array(self.several(|it| it.json(depth - 1))),
            _ => Json::Object(self.several(|it| (it.word(), it.json(depth - 1)))),
        }
    }
}

#[track_caller]
fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(vm: &mut Scheme, value: T) {
    assert_eq!(data::echo::<Data<T>>(vm, Data(&value)).unwrap().0, value);
}

#[test]
fn data_comes_back_as_it_was() {
    let (vm, random) = (&mut Scheme::new(), &mut Random(1));
    for _ in 0..5000 {
        comes_back(vm, random.tree(4));
        comes_back(vm, random.maybe(|it| it.json(4)));
    }
}

#[test]
fn serde_brings_json_back_as_it_was_or_not_at_all() {
    let (vm, random) = (&mut Scheme::new(), &mut Random(2));
    for json in (0..5000).map(|_| random.json(3)) {
        match data::echo::<Serde<Json>>(vm, Serde(&json)) {
            Ok(Serde(back)) => assert_eq!(back, json),
            Err(error) => assert!(error.message().contains("cannot tell"), "{error}"),
        }
    }
    let plain = json!({"a": 1, "b": [[1, 2], [3]], "c": {"d": null}});
    assert_eq!(data::echo::<Serde<Json>>(vm, Serde(&plain)).unwrap().0, plain);
}

#[test]
fn serde_refuses_only_what_it_cannot_tell_apart() {
    let vm = &mut Scheme::new();
    assert!(vm.make(Serde(Some(false))).unwrap_err().message().contains("use `Data`"));
    let empty =
        Tagged::Full { items: Vec::new(), table: BTreeMap::from([("a".into(), Vec::new())]) };
    assert!(data::echo::<Serde<Tagged>>(vm, Serde(&empty)).is_err());

    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "kind")]
    enum Event {
        Keys { down: Vec<u8> },
    }
    let event = Event::Keys { down: Vec::new() };
    assert_eq!(data::echo::<Serde<Event>>(vm, Serde(&event)).unwrap().0, event);
}

#[test]
fn data_has_the_shapes_of_json() {
    let vm = &mut Scheme::new();
    let shown: String = data::show(vm, Data(json!({"a": {"b": [1, null]}, "c": {}}))).unwrap();
    assert_eq!(shown, "((a (b . #(1 null))) (c))");
    let trees = (Tree::Leaf, Tree::Null, Tree::Flag(Some(false)), Some(None::<u8>));
    let shown: String = data::show(vm, Data(trees)).unwrap();
    assert_eq!(shown, "#(leaf \"null\" ((flag . #f)) (some null))");
    assert!(
        vm.make(Data(BTreeMap::from([(None::<u8>, 1)]))).unwrap_err().message().contains("a key")
    );
}

#[test]
fn a_record_is_read_by_its_field_names() {
    let vm = &mut Scheme::new();
    let Data(point): Data<Json> = data::make_point(vm, [1, 2]).unwrap();
    assert_eq!(point, json!({"x": [1, 2]}));
}
