//! Pseudo-random numbers, by Blackman and Vigna's xoshiro256++. Its state is a bytevector.

use std::array;
use std::hash::{BuildHasher, RandomState};

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::number::Integer;
use cargo_scheme_core::value::{Argument, Bytevector, Value};

/// Four little-endian words, which are not all zero.
#[derive(Clone, Copy)]
struct State(Bytevector);

impl Argument for State {
    const EXPECTED: &'static str = "the state of a random source";

    fn accept(value: Value) -> Option<State> {
        let bytes = value.as_bytevector()?;
        (bytes.len() == 32 && bytes.iter().any(|byte| byte != 0)).then_some(State(bytes))
    }
}

impl State {
    fn words(self) -> [u64; 4] {
        let cells = &self.0.cells()[..32];
        array::from_fn(|word| u64::from_le_bytes(array::from_fn(|at| cells[8 * word + at].get())))
    }

    fn set_words(self, words: [u64; 4]) {
        for (cells, word) in self.0.cells()[..32].chunks_exact(8).zip(words) {
            cells.iter().zip(word.to_le_bytes()).for_each(|(cell, byte)| cell.set(byte));
        }
    }

    fn next(self) -> u64 {
        let [a, b, c, d] = self.words();
        self.set_words([a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), (b ^ d).rotate_left(45)]);
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }

    /// The high word of a draw times `limit`, without the few draws that would bias it.
    fn below(self, limit: u64) -> u64 {
        loop {
            let product = u128::from(self.next()) * u128::from(limit);
            let low = product as u64;
            if low >= limit || low >= limit.wrapping_neg() % limit {
                return (product >> 64) as u64;
            }
        }
    }
}

/// The output function of SplitMix64. It is one-to-one.
fn scramble(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

fn is_random_state(x: Value) -> bool {
    State::accept(x).is_some()
}

/// Each word of the state absorbs all of the seed. They start apart and so stay apart, which keeps
/// them from all being zero.
fn random_state(cx: &mut Cx, seed: Integer) -> Option<Bytevector> {
    let seed = seed.to_words(seed.width().div_ceil(64).max(1) as usize);
    let absorb = |word: u64, part: &u64| scramble(word.wrapping_add(*part));
    let state = State(Bytevector::new(cx, &[0; 32]));
    let starts = [1, 2, 3, 4].map(|count| 0x9e37_79b9_7f4a_7c15_u64.wrapping_mul(count));
    state.set_words(starts.map(|start| seed.iter().fold(start, absorb)));
    Some(state.0)
}

fn random_below(cx: &mut Cx, state: State, limit: Integer) -> Option<Integer> {
    if limit.sign().is_le() {
        return cx.wrong_type("a positive exact integer", limit.value());
    }
    if let Some(limit) = limit.as_fixnum() {
        return Some(Integer::new(cx, state.below(limit as u64) as i64));
    }
    // As many bits as the limit has are below it at least half of the time.
    let (top, top_bits) = ((limit.width() / 64) as usize, limit.width() % 64);
    let limit = limit.to_words(top + 1);
    loop {
        let mut words: Vec<_> = limit.iter().map(|_| state.next()).collect();
        words[top] &= (1 << top_bits) - 1;
        if words.iter().rev().lt(limit.iter().rev()) {
            return Some(Integer::from_words(cx, &mut words));
        }
    }
}

/// The middle of one of 2⁵² equal parts of the unit interval, so neither 0 nor 1.
fn random_flonum(_: &mut Cx, state: State) -> Option<f64> {
    Some(((state.next() >> 12) as f64 + 0.5) * f64::EPSILON)
}

/// An unpredictable seed: std keys its hash tables from the system's source of randomness.
fn entropy(cx: &mut Cx) -> Option<Integer> {
    let keys = RandomState::new();
    Some(Integer::from_words(cx, &mut [keys.hash_one(0), keys.hash_one(1), 0]))
}

cargo_scheme_core::primitives! {
    predicates {
        "%random-state?" => is_random_state(x): Reads;
    }
    checked {
        "%random-state" => random_state(seed): Allocates;
        "%random-below" => random_below(state limit): Writes;
        "%random-flonum" => random_flonum(state): Writes;
        "%entropy" => entropy(): Writes;
    }
}
