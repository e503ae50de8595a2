//! The written form of data. The printer keeps its own stack, so it can take any depth, and can
//! stop whenever it has produced enough and go on later.

mod atoms;
mod escapes;
mod sharing;

use std::fmt::Write;

use sharing::{Labels, child};

use super::Notation;
use crate::data::parameter::Parameter;
use crate::machine::{Cx, Singleton};
use crate::value::{Pair, Value};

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

/// Chez Scheme's parameters that bear on printing.
#[derive(Clone, Copy)]
pub enum Setting {
    /// Whether gensyms are written with their unique names.
    Gensym,
    /// Whether all that occurs twice gets a label.
    Graph,
}

impl Setting {
    pub fn parameter(self, cx: &mut Cx) -> Value {
        fn make<const INITIALLY: bool>(cx: &mut Cx) -> Value {
            Parameter::new(cx, Value::boolean(INITIALLY), Value::FALSE).closure().value()
        }
        match self {
            Setting::Gensym => cx.singleton(Singleton::PrintGensym, make::<true>),
            Setting::Graph => cx.singleton(Singleton::PrintGraph, make::<false>),
        }
    }

    fn is_on(self, cx: &mut Cx) -> bool {
        let value = Parameter::of(self.parameter(cx)).map_or(Value::FALSE, Parameter::get);
        match self {
            // A symbol, such as `pretty`, asks for the short names.
            Setting::Gensym => value.is_true() && value.as_symbol().is_none(),
            Setting::Graph => value.is_true(),
        }
    }
}

/// How atoms are spelled.
#[derive(Clone, Copy)]
struct Manner {
    /// Whether they are for `read`.
    escapes: bool,
    notation: Notation,
    shows_gensyms: bool,
    /// About how many characters of one string or number are worth producing.
    longest_atom: usize,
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
    let mut printer = Printer::new(value, Style::Simple);
    printer.labels = sharing::first_cycles(value, 2 * LENGTH);
    printer.manner.longest_atom = LENGTH;
    printer.manner.shows_gensyms = false;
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
    manner: Manner,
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
            manner: Manner {
                escapes: style != Style::Display,
                notation: Notation::default(),
                shows_gensyms: true,
                longest_atom: usize::MAX,
            },
        }
    }

    /// A printer that follows the running program's notation and settings.
    pub fn for_program(cx: &mut Cx, value: Value, style: Style) -> Printer {
        let labels_repeats = style == Style::Write && Setting::Graph.is_on(cx);
        let mut printer = Printer::new(value, if labels_repeats { Style::Shared } else { style });
        printer.manner.notation = cx.notation;
        printer.manner.shows_gensyms = Setting::Gensym.is_on(cx);
        printer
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
            if let Some((prefix, datum)) = self.abbreviation(pair) {
                self.next = Some(Task::Datum(datum));
                return out.push_str(prefix);
            }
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
            out.push_str(if self.manner.notation.follows_r6rs() { "#vu8(" } else { "#u8(" });
        } else if let Some(record) = value.as_record() {
            out.extend(["#<", atoms::type_name(record.record_type())]);
        } else if value.as_multiple_values().is_some() {
            out.push_str("#<values");
        } else {
            return atoms::atom(out, value, self.manner);
        }
        self.next = Some(Task::Elements(value, 0));
    }

    /// Chez Scheme displays `(quote a)` as `'a`, though it writes it in full.
    fn abbreviation(&self, form: Pair) -> Option<(&'static str, Value)> {
        if self.manner.notation != Notation::Chez || self.manner.escapes {
            return None;
        }
        let prefix = match form.car().as_symbol()?.name() {
            "quote" => "'",
            "quasiquote" => "`",
            "unquote" => ",",
            "unquote-splicing" => ",@",
            "syntax" => "#'",
            "quasisyntax" => "#`",
            "unsyntax" => "#,",
            "unsyntax-splicing" => "#,@",
            _ => return None,
        };
        let rest = form.cdr().as_pair()?;
        (rest.cdr() == Value::NULL && !self.labels.contains_key(&rest.value()))
            .then(|| (prefix, rest.car()))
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
