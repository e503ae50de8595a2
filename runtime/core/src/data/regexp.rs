//! MzScheme's regular expressions, written `#rx"…"`. The reader, the printer and quoted constants
//! need only their source, so a program that matches none does not link the extension `regex`.

use std::any::Any;
use std::cell::OnceCell;

use crate::value::Value;

pub struct Regexp {
    /// If it is of bytes, each character here stands for the byte of the same number.
    pub source: String,
    /// Whether it has the syntax of `#px`.
    pub is_extended: bool,
    pub is_of_bytes: bool,
    /// What the extension has made of it.
    pub compiled: OnceCell<Box<dyn Any>>,
}

impl Regexp {
    pub fn new(source: String, is_extended: bool, is_of_bytes: bool) -> Regexp {
        Regexp { source, is_extended, is_of_bytes, compiled: OnceCell::new() }
    }

    pub fn of<'a>(value: Value) -> Option<&'a Regexp> {
        value.as_foreign()
    }

    /// What is written before its source.
    pub(crate) fn prefix(&self) -> &'static str {
        [["#rx", "#rx#"], ["#px", "#px#"]][usize::from(self.is_extended)]
            [usize::from(self.is_of_bytes)]
    }
}

impl PartialEq for Regexp {
    fn eq(&self, other: &Regexp) -> bool {
        self.prefix() == other.prefix() && self.source == other.source
    }
}
