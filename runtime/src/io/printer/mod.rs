//! The written form of data. The printer keeps its own stack, so it can take any depth, and can
//! stop whenever it has produced enough and go on later.

mod atoms;
mod sharing;

use std::fmt::Write;

use sharing::{Labels, child};

use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Style {
    /// For people: no quotes or escapes, and labels for cycles.
    Display,
    /// For `read`, with labels for cycles.
    Write,
    /// For `read`, with labels for all that occurs twice.
    Shared,
    /// For `read`, with no labels: a cycle never ends.
    Simple,
}

/// What `write` prints for `value`.
pub fn written(value: Value) -> String {
    let mut text = String::new();
    Printer::new(value, Style::Write).print(&mut text, usize::MAX);
    text
}

/// As [`written`], but cut short for a message. It looks at little more than it shows.
pub fn brief(value: Value) -> String {
    const LENGTH: usize = 200;
    let mut printer = Printer {
        labels: sharing::first_cycles(value, 2 * LENGTH),
        longest_atom: LENGTH,
        ..Printer::new(value, Style::Simple)
    };
    let mut text = String::new();
    printer.print(&mut text, (LENGTH + 1) * size_of::<char>());
    if let Some((end, _)) = text.char_indices().nth(LENGTH) {
        text.replace_range(end.., "...");
    }
    text
}

enum Task {
    Datum(Value),
    /// What follows an element of a list: this cdr, and the closing parenthesis.
    Tail(Value),
    /// The elements of anything else from this index on, and its closer.
    Elements(Value, usize),
}

pub struct Printer {
    /// The top of the stack, kept apart so that an atom needs no stack.
    next: Option<Task>,
    later: Vec<Task>,
    labels: Labels,
    labels_written: usize,
    escapes: bool,
    /// About how many characters of one string or number are worth producing.
    longest_atom: usize,
}

impl Printer {
    pub fn new(value: Value, style: Style) -> Printer {
        Printer {
            next: Some(Task::Datum(value)),
            later: Vec::new(),
            labels: match style {
                Style::Display | Style::Write => sharing::cycles(value),
                Style::Shared => sharing::repeats(value),
                Style::Simple => Labels::default(),
            },
            labels_written: 0,
            escapes: style != Style::Display,
            longest_atom: usize::MAX,
        }
    }

    /// Adds to `out` until it has `size` bytes or more. Tells whether all has been printed.
    pub fn print(&mut self, out: &mut String, size: usize) -> bool {
        while out.len() < size {
            match self.next.take().or_else(|| self.later.pop()) {
                Some(Task::Datum(value)) => self.datum(out, value),
                Some(Task::Tail(cdr)) => self.tail(out, cdr),
                Some(Task::Elements(container, index)) => self.element(out, container, index),
                None => return true,
            }
        }
        false
    }

    fn descend(&mut self, datum: Value, afterwards: Task) {
        self.next = Some(Task::Datum(datum));
        self.later.push(afterwards);
    }

    fn datum(&mut self, out: &mut String, value: Value) {
        if let Some(label) = self.labels.get_mut(&value) {
            let mark = if label.is_some() { '#' } else { '=' };
            let number = label.get_or_insert(self.labels_written);
            let _ = write!(out, "#{number}{mark}");
            if mark == '#' {
                return;
            }
            self.labels_written += 1;
        }
        if let Some(pair) = value.as_pair() {
            out.push('(');
            return self.descend(pair.car(), Task::Tail(pair.cdr()));
        }
        if let Some(container) = value.as_box() {
            self.next = Some(Task::Datum(container.contents()));
            return out.push_str("#&");
        }
        if value.as_vector().is_some() {
            out.push_str("#(");
        } else if value.as_bytevector().is_some() {
            out.push_str("#u8(");
        } else if let Some(record) = value.as_record() {
            out.extend(["#<", atoms::type_name(record.record_type())]);
        } else if value.as_multiple_values().is_some() {
            out.push_str("#<values");
        } else {
            return atoms::atom(out, value, self.escapes, self.longest_atom);
        }
        self.next = Some(Task::Elements(value, 0));
    }

    fn tail(&mut self, out: &mut String, cdr: Value) {
        match cdr.as_pair() {
            None if cdr == Value::NULL => out.push(')'),
            Some(pair) if !self.labels.contains_key(&cdr) => {
                out.push(' ');
                self.descend(pair.car(), Task::Tail(pair.cdr()));
            }
            _ => {
                out.push_str(" . ");
                self.descend(cdr, Task::Tail(Value::NULL));
            }
        }
    }

    fn element(&mut self, out: &mut String, container: Value, index: usize) {
        let bytes = container.as_bytevector();
        let is_readable = bytes.is_some() || container.as_vector().is_some();
        let element = match bytes {
            Some(bytes) => bytes.get(index).map(|byte| Value::fixnum(byte.into())),
            None => child(container, index),
        };
        let Some(element) = element else {
            return out.push(if is_readable { ')' } else { '>' });
        };
        if index > 0 || !is_readable {
            out.push(' ');
        }
        self.descend(element, Task::Elements(container, index + 1));
    }
}
