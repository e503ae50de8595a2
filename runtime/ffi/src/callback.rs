//! Scheme procedures as C functions.
//!
//! C tells functions apart only by their addresses, and no code can be made at run time. So there is
//! a fixed pool of entry points, each of which calls the program's *dispatcher* with its own number.
//! `(cargo-scheme chez foreign)` hands them out.

use std::cell::Cell;
use std::ptr;

use super::abi::{self, Words};
use super::{Address, CType, Signature};
use cargo_scheme_core::data::condition;
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome, Singleton, Stop};
use cargo_scheme_core::primitives::procedure;
use cargo_scheme_core::value::Value;

/// How many calls to C may be under way at once. Each holds some of the thread's stack.
const MAX_NESTING: usize = 200;

/// The innermost call to C that may call back.
struct Service {
    cx: *mut Cx,
    /// Why a callback did not return. C cannot be unwound, so it gets zeros until it returns.
    failure: Option<Stop>,
}

thread_local!(static SERVICE: Cell<*mut Service> = const { Cell::new(ptr::null_mut()) });

/// What a callback has from C, and what it gives back.
struct Exchange {
    words: Cell<Words>,
    result: Cell<u64>,
}

pub(super) fn are_possible(cx: &Cx) -> bool {
    cx.hook(Singleton::ForeignDispatcher).is_some()
}

/// Makes a `call` to C, which may call back. No native frame of Scheme may lie under this.
pub(super) fn serving(cx: &mut Cx, call: impl FnOnce() -> u64) -> Option<u64> {
    if cx.pauses() > MAX_NESTING {
        let message = format!("C and Scheme have called each other more than {MAX_NESTING} deep");
        return cx.fail_as(FaultKind::Restriction, message, &[]);
    }
    let (word, failure) = cx.while_paused(|cx| {
        let mut service = Service { cx, failure: None };
        let outer = SERVICE.replace(&raw mut service);
        let word = call();
        SERVICE.set(outer);
        (word, service.failure)
    });
    match failure {
        Some(Stop::Exit(status)) => cx.exit(status),
        Some(Stop::Uncaught(uncaught)) => cx.raise(uncaught.payload),
        // After an escape, the continuation is one that goes on with it.
        _ => Some(word),
    }
}

fn dispatch(number: usize, words: Words) -> u64 {
    // SAFETY: `serving` keeps the service until its call returns, and does not touch it or the `Cx`.
    let Some((service, cx)) =
        (unsafe { SERVICE.get().as_mut().map(|it| (&mut it.failure, &mut *it.cx)) })
    else {
        eprintln!(
            "error: C has called Scheme from another thread, or outside any foreign procedure"
        );
        std::process::abort();
    };
    let (None, Some(dispatcher)) = (&service, cx.hook(Singleton::ForeignDispatcher)) else {
        return 0;
    };
    let exchange = std::rc::Rc::new(Exchange { words: words.into(), result: 0.into() });
    let arguments = [Value::fixnum(number as i64), cx.share_foreign(exchange.clone(), None)];
    let mut outcome = cx.run(dispatcher, &arguments);
    // Whoever could answer is under the frames of C.
    while let Err(Stop::Asked(question)) = outcome {
        outcome = if question.is_true() {
            let message = "code that C has called cannot evaluate, or call Rust that calls Scheme";
            let payload = condition::from_fault(cx, FaultKind::Restriction, None, message, &[]);
            cx.answer(procedure::raise.value(), &[payload])
        } else {
            cx.fuel.grant(i32::MAX);
            cx.reply(Value::UNSPECIFIED)
        };
    }
    match outcome {
        // An event loop never returns, so a program that is to end must end here.
        Err(stop @ (Stop::Exit(_) | Stop::Uncaught(_))) if cx.is_the_process() => {
            std::process::exit(cargo_scheme_core::program::conclude(cx, Err(stop)))
        }
        outcome => *service = outcome.err(),
    }
    exchange.result.get()
}

/// The result of an entry point, in the register that C looks in.
trait Register {
    fn of(word: u64) -> Self;
}

impl Register for u64 {
    fn of(word: u64) -> u64 {
        word
    }
}

impl Register for f64 {
    fn of(word: u64) -> f64 {
        f64::from_bits(word)
    }
}

/// It takes every register, and some words of the stack whether or not the caller has put any there.
#[rustfmt::skip]
#[allow(clippy::too_many_arguments, reason = "they are the registers")]
extern "C" fn entry<R: Register, const ROW: usize, const COLUMN: usize>(
    a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, g: f64, h: f64,
    i: u64, j: u64, k: u64, l: u64, m: u64, n: u64, o: u64, p: u64, q: u64, r: u64, s: u64, t: u64,
) -> R {
    R::of(gather(ROW * 16 + COLUMN, &[a, b, c, d, e, f, g, h], &[i, j, k, l, m, n, o, p, q, r, s, t]))
}

#[inline(never)]
fn gather(number: usize, floats: &[f64; 8], others: &[u64; 12]) -> u64 {
    let mut words = Words(floats.map(f64::to_bits), Default::default());
    words.1[..abi::MOST_IN].copy_from_slice(&others[..abi::MOST_IN]);
    dispatch(number, words)
}

macro_rules! entries {
    ($($result:ty: $($row:literal)*;)*) => {
        [$($(entries!(@row $result, $row, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15),)*)*]
    };
    (@row $result:ty, $row:literal, $($column:literal)*) => {
        [$(entry::<$result, $row, $column> as *const ()),*]
    };
}

/// The first so many return floats.
const FLOAT_ENTRIES: usize = 32;
const ENTRIES: [[*const (); 16]; 16] = entries!(f64: 0 1; u64: 2 3 4 5 6 7 8 9 10 11 12 13 14 15;);

/// The signature of a callback, and the range of the numbers of the entry points that suit it.
pub fn signature(cx: &mut Cx, parameters: Value, result: CType) -> Outcome {
    if let CType::Text(..) | CType::Bytes(_) = result {
        return cx.fail("a callable cannot return a string or a bytevector, which may move", &[]);
    }
    let signature = Signature::new(cx, parameters, result, abi::MOST_IN)?;
    let all = ENTRIES.as_flattened().len();
    let range = if result.is_float() { [0, FLOAT_ENTRIES] } else { [FLOAT_ENTRIES, all] };
    let ([start, end], signature) =
        (range.map(|it| Value::fixnum(it as i64)), cx.new_foreign(signature));
    Some(cx.values(&[signature, start, end]))
}

pub fn entry_point(number: usize) -> Option<Address> {
    ENTRIES.as_flattened().get(number).map(|entry| Address(entry.expose_provenance()))
}

fn parts<'a>(
    cx: &mut Cx,
    signature: Value,
    exchange: Value,
) -> Option<(&'a Signature, &'a Exchange)> {
    let both = signature.as_foreign().zip(exchange.as_foreign());
    both.or_else(|| cx.wrong_type("a call from C", exchange))
}

/// The list of what C has passed.
pub fn arguments(cx: &mut Cx, signature: Value, exchange: Value) -> Outcome {
    let (signature, exchange) = parts(cx, signature, exchange)?;
    let mut words = exchange.words.take();
    // SAFETY: by the program's promise, C has passed these types.
    let decode = |&(c_type, place): &(CType, _)| unsafe { c_type.decode(cx, *words.at(place)) };
    let values: Vec<_> = signature.parameters.iter().map(decode).collect();
    Some(cx.list(&values))
}

pub fn set_result(cx: &mut Cx, signature: Value, exchange: Value, value: Value) -> Option<()> {
    let (signature, exchange) = parts(cx, signature, exchange)?;
    let word = signature.result.encode(value, &mut Vec::new());
    exchange.result.set(word.map_or_else(|expected| cx.wrong_type(expected, value), Some)?);
    Some(())
}
