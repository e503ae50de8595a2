//! How the words of a call reach C.
//!
//! In the C conventions of Unix on x86-64 and AArch64, integers and floats take their own registers in
//! turn, and those that find none left go on the stack in order, a word each. So a call with every
//! register filled is a call of any signature: the function takes what it has parameters for.

use std::mem::transmute;

/// Apple's AArch64 packs the stack, so there only the registers are used.
pub const IS_SUPPORTED: bool = cfg!(all(
    unix,
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(cargo_scheme_portable)
));
const HAS_STACK: bool = !cfg!(all(target_vendor = "apple", target_arch = "aarch64"));

const INTEGER_REGISTERS: usize = if cfg!(target_arch = "x86_64") { 6 } else { 8 };
const FLOAT_REGISTERS: usize = 8;

/// How many words that are not in float registers a call to C may have, and a call from C.
pub const MOST_OUT: usize = if HAS_STACK { 24 } else { 8 };
pub const MOST_IN: usize = if HAS_STACK { 12 } else { 8 };

/// The arguments of a call: the float registers, then the integer registers and the stack.
#[derive(Default)]
pub struct Words(pub [u64; FLOAT_REGISTERS], pub [u64; MOST_OUT]);

/// Where one argument is, in [`Words`].
#[derive(Clone, Copy)]
pub enum Place {
    Float(usize),
    Other(usize),
}

/// The place of each argument, given which are floats, unless they need more than `most` words.
pub fn places(are_floats: impl Iterator<Item = bool>, most: usize) -> Option<Vec<Place>> {
    let (mut floats, mut integers, mut stack) =
        (0..FLOAT_REGISTERS, 0..INTEGER_REGISTERS, INTEGER_REGISTERS..most);
    let place = |is_float| {
        let register = if is_float {
            floats.next().map(Place::Float)
        } else {
            integers.next().map(Place::Other)
        };
        register.or_else(|| stack.next().map(Place::Other))
    };
    are_floats.map(place).collect()
}

impl Words {
    pub fn at(&mut self, place: Place) -> &mut u64 {
        match place {
            Place::Float(index) => &mut self.0[index],
            Place::Other(index) => &mut self.1[index],
        }
    }

    /// Calls the function at `address`, which returns an `R` or nothing.
    ///
    /// # Safety
    /// The function's parameters are in their places, and it may be called with those values.
    pub unsafe fn call<R>(&self, address: usize) -> R {
        let (floats, words) =
            (self.0.map(f64::from_bits), |index| self.1.get(index).copied().unwrap_or(0));
        macro_rules! call {
            ($($word:literal)*) => {{
                // A function such as `printf` must be told on x86-64 how many floats it has.
                #[cfg(target_arch = "x86_64")]
                type Function<R> = unsafe extern "C" fn(f64, ...) -> R;
                #[cfg(not(target_arch = "x86_64"))]
                type Function<R> = unsafe extern "C" fn(f64, f64, f64, f64, f64, f64, f64, f64, $(call!(@word $word)),*) -> R;
                let [a, b, c, d, e, f, g, h] = floats;
                // SAFETY: by the caller's promise, and the rule at the top of this file.
                unsafe { transmute::<usize, Function<R>>(address)(a, b, c, d, e, f, g, h, $(words($word)),*) }
            }};
            (@word $_:literal) => { u64 };
        }
        call!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)
    }
}
