//! The cost of a call with two integers in each direction, as a ratio to a Rust call through a pointer.

use std::hint::black_box;
use std::time::{Duration, Instant};

use cargo_scheme_runtime::{Callback, Scheme};
use embedding::calls::{control, data};

const CALLS: i64 = 20_000_000;

/// The best of five runs.
fn time(mut sum_of_calls: impl FnMut() -> i64) -> Duration {
    let run = |_| {
        let start = Instant::now();
        assert_eq!(sum_of_calls(), CALLS * (CALLS - 1) / 2);
        start.elapsed()
    };
    (0..5).map(run).min().unwrap_or_default()
}

fn main() {
    let scheme = &mut Scheme::new();
    let add: fn(i64, i64) -> i64 = |a, b| a + b;
    let pointer = time(|| (0..CALLS).fold(0, |sum, n| black_box(add)(sum, n)));
    let report =
        |name, time: Duration| println!("{name:<36}{:>6.1}", time.div_duration_f64(pointer));

    report(
        "Rust calls Scheme",
        time(|| (0..CALLS).fold(0, |sum, n| data::add(scheme, sum, n).unwrap())),
    );
    for (name, callback) in [
        ("Scheme calls Rust", Callback::new(|a: i64, b: i64| a + b)),
        ("the same, taking `&mut Scheme`", Callback::new(|_: &mut Scheme, a: i64, b: i64| a + b)),
    ] {
        report(name, time(|| control::sum_calls(scheme, callback.clone(), CALLS).unwrap()));
    }
}
