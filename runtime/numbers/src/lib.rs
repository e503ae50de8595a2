//! The primitives on numbers beyond arithmetic, comparison and division.

mod bitwise;
mod chez_fixnums;
mod fixnums;
mod flonums;
mod random;
mod representation;
mod transcendental;

cargo_scheme_core::part! { bitwise chez_fixnums fixnums flonums random representation transcendental }
