//! Emitted text that knows what each of its lines does, for the profiler.

use cargo_scheme_expander::core::Site;

use crate::generate::ir::Label;

#[derive(Default)]
pub(crate) struct Listing {
    pub text: String,
    /// One for each line that has been ended. Only those of functions say anything.
    pub lines: Vec<Option<Line>>,
}

#[derive(Clone)]
pub(crate) struct Line {
    /// The index of the function that it is in.
    pub function: usize,
    /// The loops that it is in, outermost first.
    pub loops: Vec<Label>,
    pub site: Option<Site>,
    pub waits: Waits,
}

/// For which of the calls on a line its procedure waits. Where rustc makes no jump of a tail call, the
/// caller's frame stays on the stack although it has nothing left to do.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Waits {
    #[default]
    ForAll,
    ForNone,
    /// For all but the one at this column, counted from 1.
    ExceptAt(usize),
}

impl Listing {
    pub fn push_line(&mut self, text: &str, line: Line) {
        self.text.extend([text, "\n"]);
        self.lines.push(Some(line));
    }

    /// Adds text that is of no function.
    pub fn push_str(&mut self, text: &str) {
        self.text += text;
        self.lines.extend(text.matches('\n').map(|_| None));
    }

    pub fn append(&mut self, other: Listing) {
        self.text += &other.text;
        self.lines.extend(other.lines);
    }
}

impl From<String> for Listing {
    fn from(text: String) -> Listing {
        let mut listing = Listing::default();
        listing.push_str(&text);
        listing
    }
}
