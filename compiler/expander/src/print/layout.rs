//! A tree as lines of text.

use cargo_scheme_runtime::io::printer::{Printer, Style, written};
use cargo_scheme_runtime::value::Value;

use super::tree::{Shape, Tree};

const WIDTH: usize = 100;
/// The operands of a longer operator start on the next line.
const LONGEST_HEAD: usize = 12;
/// Indentation stops here, or the text of deep code would grow with the square of its depth.
const DEEPEST_INDENT: usize = 120;

pub(crate) fn text(forms: &[Tree], spellings: &[Value]) -> String {
    let spellings = spellings.iter().copied().map(written).collect();
    let mut page = Page { spellings, text: String::new(), column: 0 };
    let mut follows_tall_form = false;
    for (index, form) in forms.iter().enumerate() {
        let is_tall = page.room_after(form, WIDTH).is_none();
        if index > 0 && (is_tall || follows_tall_form) {
            page.new_line(0);
        }
        page.write(form, 0);
        page.new_line(0);
        follows_tall_form = is_tall;
    }
    page.text
}

/// Enough of `datum` to tell whether it takes more than `room` characters.
fn written_briefly(datum: Value, room: usize) -> String {
    let mut text = String::new();
    Printer::new(datum, Style::Simple).print(&mut text, (room + 1) * size_of::<char>());
    text
}

struct Page {
    spellings: Vec<String>,
    text: String,
    column: usize,
}

impl Page {
    /// What is left of `room` after the tree on one line, if it fits. It looks no further than that.
    fn room_after(&self, tree: &Tree, room: usize) -> Option<usize> {
        let after = |text: &str| room.checked_sub(text.chars().take(room + 1).count());
        match tree {
            Tree::Datum(datum) => after(&written_briefly(*datum, room)),
            Tree::Dot => after("."),
            Tree::Name(index) => after(&self.spellings[*index]),
            Tree::List(_, items) => {
                let room = room.checked_sub(items.len().max(1) + 1)?;
                items.iter().try_fold(room, |room, item| self.room_after(item, room))
            }
        }
    }

    /// `closers` is the number of parentheses that will follow the tree on its last line.
    fn write(&mut self, tree: &Tree, closers: usize) {
        let (shape, items) = match tree {
            Tree::Datum(datum) => return self.put(&written(*datum)),
            Tree::Dot => return self.put("."),
            Tree::Name(index) => return self.put(&self.spellings[*index].clone()),
            Tree::List(shape, items) => (*shape, items),
        };
        let start = self.column;
        // Far to the right there is always some room, or each atom would get a line of its own.
        let room = WIDTH.saturating_sub(start + closers).max(WIDTH / 3);
        let (on_first_line, indent) = match shape {
            _ if self.room_after(tree, room).is_some() => (items.len(), start),
            Shape::Body(count) => (count, start + 2),
            Shape::Column => (1, start + 1),
            Shape::Call if start > WIDTH => (1, start + 1),
            Shape::Call => match items.first().and_then(|head| self.room_after(head, LONGEST_HEAD))
            {
                Some(spare) => (2, start + 2 + LONGEST_HEAD - spare),
                None => (1, start + 1),
            },
        };
        self.put("(");
        for (index, item) in items.iter().enumerate() {
            if index >= on_first_line {
                self.new_line(indent.min(DEEPEST_INDENT));
            } else if index > 0 {
                self.put(" ");
            }
            self.write(item, if index + 1 == items.len() { closers + 1 } else { 0 });
        }
        self.put(")");
    }

    fn put(&mut self, text: &str) {
        self.text += text;
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }
}
