//! The values of a Rust program's own types.

use std::any::Any;

/// A Rust value that prints as `#<type-name>`.
pub struct Named {
    pub type_name: &'static str,
    pub contents: Box<dyn Any>,
}
