//! The primitives on the containers other than pairs, vectors and records.

mod boxes;
mod bytevectors;
mod hashtables;
mod immutable;
mod packed;
mod sorting;
mod weak;

cargo_scheme_core::part! { boxes bytevectors hashtables immutable packed sorting weak }
