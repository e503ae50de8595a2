//! The generated functions, and the conversions of their arguments and results.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::path::PathBuf;

use cargo_scheme_runtime::{
    Bytes, Error, ErrorKind, FromScheme, Handle, IntoScheme, Local, Scheme, Scope, Spread, Symbol,
};
use embedding::calls::{control, data, made};
use embedding::{assorted, books, dialects, units};

/// Checks how `value` is written in Scheme, and that it comes back the same.
#[track_caller]
fn round_trip<T: IntoScheme + FromScheme + Clone + PartialEq + Debug>(value: T, written: &str) {
    let scheme = &mut Scheme::builder().stress().build();
    assert_eq!(data::show::<String>(scheme, value.clone()).unwrap(), written);
    assert_eq!(data::echo::<T>(scheme, value.clone()).unwrap(), value);
}

#[test]
fn standard_types_go_both_ways() {
    round_trip(-128i8, "-128");
    round_trip(i64::MIN, "-9223372036854775808");
    round_trip(u64::MAX, "18446744073709551615");
    round_trip(i128::MIN, "-170141183460469231731687303715884105728");
    round_trip(u128::MAX, "340282366920938463463374607431768211455");
    round_trip((1.5f32, 1e300f64, true, 'λ'), "(1.5 1.0e300 #t #\\λ)");
    round_trip(
        ("two".to_owned(), Symbol::from("a b"), Bytes(vec![1, 2])),
        "(\"two\" |a b| #u8(1 2))",
    );
    round_trip(vec![Some(vec![1u8]), None], "((1) #f)");
    round_trip(BTreeMap::from([(1, 'a'), (2, 'b')]), "((1 . #\\a) (2 . #\\b))");
    round_trip(HashMap::from([(Symbol::from("k"), vec![1])]), "((k 1))");
    round_trip(
        (BTreeSet::from([2, 1]), HashSet::from([3]), VecDeque::from([4])),
        "((1 2) (3) (4))",
    );
    round_trip(([1, 2], Box::new(3), PathBuf::from("a/b")), "((1 2) 3 \"a/b\")");
}

#[test]
fn a_reference_converts_as_its_target_does() -> Result<(), Error> {
    let (scheme, numbers) = (&mut Scheme::new(), vec![1, 2]);
    let borrowed = (&numbers, &numbers[1..], &numbers[0], "ab".as_bytes());
    assert_eq!(data::show::<String>(scheme, borrowed)?, "((1 2) (2) 1 #u8(97 98))");
    assert_eq!(data::parse::<Vec<u8>>(scheme, "#u8(1 2)")?, [1, 2]);
    Ok(())
}

#[test]
fn a_value_of_the_wrong_type_or_range_is_an_error() {
    let scheme = &mut Scheme::new();
    let error = data::echo::<u8>(scheme, 256).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    assert_eq!(error.to_string(), "expected an exact integer from 0 to 255, but got: 256");
    assert!(data::add::<u128>(scheme, u128::MAX, 1).is_err());
    assert!(data::echo::<u64>(scheme, -1).is_err());
    assert!(data::echo::<i32>(scheme, 1.0).is_err());
    assert!(data::echo::<bool>(scheme, 0).is_err());
    assert!(data::echo::<(i32, i32)>(scheme, [1, 2, 3]).is_err());
    assert!(data::echo::<[i32; 2]>(scheme, [1, 2, 3]).is_err());
    assert_eq!(data::echo::<f64>(scheme, 3).unwrap(), 3.0);
}

#[test]
fn every_kind_of_export_has_a_function() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!(data::sum::<i32>(scheme, (1, 2, 3))?, 6);
    assert_eq!(data::sum::<i32>(scheme, Spread(1..=100))?, 5050);
    assert_eq!(data::nine::<(i32, char)>(scheme, 1, 2, 3, 4, 5, 6, 7, 8, '9')?, (1, '9'));
    assert_eq!(data::divide::<(i32, i32)>(scheme, 7, 2)?, (3, 1));
    assert_eq!(data::backwards::<Vec<i32>>(scheme, [1, 2])?, [2, 1]);
    assert_eq!(data::type_::<Symbol>(scheme, ())?.0, "keyword");
    assert_eq!(data::reset::<Symbol>(scheme)?.0, "plain");
    assert_eq!(data::reset_2::<Symbol>(scheme)?.0, "with-a-bang");
    assert_eq!(data::flavour::<Symbol>(scheme)?.0, "embedded");
    assert_eq!(data::shout::<String>(scheme, "straße")?, "STRASSE");

    data::raise_limit::<()>(scheme)?;
    assert_eq!(data::limit::<i32>(scheme)?, 20);
    assert_eq!(data::limit::<i32>(&mut Scheme::new())?, 10);
    Ok(())
}

#[test]
fn a_procedure_is_a_function_however_it_was_made() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!([made::next::<i32>(scheme)?, made::next(scheme)?], [1, 2]);
    assert_eq!(made::add_five::<i32>(scheme, 1)?, 6);
    assert_eq!(made::cached_square::<i32>(scheme, 3)?, 9);
    assert_eq!(made::precision::<i32>(scheme)?, 2);
    let span: Handle = made::make_span(scheme, 3, 10)?;
    assert_eq!(made::span_length::<i32>(scheme, span)?, 7);
    assert_eq!(made::either::<i32>(scheme, [1, 2])?, 1);
    assert_eq!(made::hypot::<f64>(scheme, (3, 4))?, 5.0);
    assert_eq!(made::table::<Vec<i32>>(scheme)?, [9, 4, 1]);
    Ok(())
}

#[test]
fn a_library_has_the_name_that_it_declares() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!(units::length::feet_to_inches::<i32>(scheme, 2)?, 24);
    assert_eq!(assorted::outer::quadruple::<i32>(scheme, 1)?, 4);
    assert_eq!(assorted::inner::double::<i32>(scheme, 1)?, 2);
    Ok(())
}

#[test]
fn modules_of_other_dialects_are_called_alike() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!(dialects::levels::side_of_unit::<i32>(scheme)?, 1);
    let tile: Handle = dialects::struct_::make_tile(scheme, 4)?;
    assert_eq!(dialects::struct_::tile_side::<i32>(scheme, &tile)?, 4);
    assert_eq!(dialects::tables::distinct::<usize>(scheme, ["a", "b", "a"])?, 2);
    assert_eq!(dialects::old::fourth_power::<i32>(scheme, 2)?, 16);
    assert_eq!(dialects::draft::cube::<i32>(scheme, 2)?, 8);

    let posting: Handle = books::postings::make_posting(scheme, Symbol::from("tea"), 250)?;
    let sums: BTreeMap<Symbol, i32> = books::totals::tally(scheme, [&posting, &posting])?;
    assert_eq!(sums, BTreeMap::from([("tea".into(), 500)]));
    Ok(())
}

#[test]
fn two_crates_share_a_library_that_both_carry() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    assert_eq!(neighbour::shared::tickets::take_ticket::<i32>(scheme)?, 1);
    assert_eq!(control::two_tickets::<i32>(scheme)?, 3);
    assert_eq!(neighbour::shared::tickets::take_ticket::<i32>(scheme)?, 4);
    Ok(())
}

#[derive(Clone, PartialEq, Debug)]
struct Parcel {
    label: String,
    grams: u32,
}

impl IntoScheme for Parcel {
    fn into_scheme<'s>(self, scope: &mut Scope<'s>) -> Result<Local<'s>, Error> {
        scope.make((Symbol::from("parcel"), self.label, self.grams))
    }
}

impl FromScheme for Parcel {
    fn from_scheme<'s>(value: Local<'s>, scope: &mut Scope<'s>) -> Result<Parcel, Error> {
        match scope.read::<(Symbol, _, _)>(value)? {
            (tag, label, grams) if tag.0 == "parcel" => Ok(Parcel { label, grams }),
            _ => Err(value.mismatch("a parcel")),
        }
    }
}

#[test]
fn a_type_of_the_users_converts_through_simpler_ones() {
    round_trip(vec![Parcel { label: "books".into(), grams: 2 }], "((parcel \"books\" 2))");
}
