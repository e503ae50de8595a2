//! The written form of data. The printer keeps its own stack, so it can take any depth, and can
//! stop whenever it has produced enough and go on later.

mod atoms;
mod classes;
mod conditions;
mod escapes;
mod settings;
mod sharing;

pub use self::atoms::SYNTAX_PRINTER;
pub use self::conditions::describe;
pub(crate) use self::conditions::is_out_of_memory;
use std::fmt::Write;

use settings::{Settings, Writers};
use sharing::{Labels, child};

use super::Notation;
use crate::data::uniform::{Element, Item};
use crate::machine::Cx;
use crate::number;
use crate::value::{Pair, Record, Value, Vector};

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

/// How atoms are spelled.
#[derive(Clone, Copy)]
struct Manner {
    /// Whether they are for `read`.
    escapes: bool,
    notation: Notation,
    settings: Settings,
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
    printer.manner.settings.shows_gensyms = false;
    let mut text = String::new();
    printer.print(&mut text, (LENGTH + 1) * size_of::<char>());
    if let Some((end, _)) = text.char_indices().nth(LENGTH) {
        text.replace_range(end.., "...");
    }
    text
}

enum Task {
    Datum(Value),
    /// What follows so many elements of a list: this cdr, and the closing parenthesis.
    Tail(Value, usize),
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
    /// How many lists and vectors are open.
    depth: usize,
    /// The record that it has stopped at, which a procedure of the program's is to print.
    pub deferred: Option<Record>,
}

impl Printer {
    pub fn new(value: Value, style: Style) -> Printer {
        Printer::with(value, style, Notation::default(), Settings::DEFAULT)
    }

    /// A printer that follows the running program's notation and settings.
    pub fn for_program(cx: &mut Cx, value: Value, style: Style) -> Printer {
        Printer::with(value, style, cx.notation, Settings::current(cx))
    }

    /// Whether a fixnum is just its decimal digits.
    pub fn is_plain(cx: &Cx) -> bool {
        Settings::current(cx).radix == 10
    }

    fn with(value: Value, style: Style, notation: Notation, settings: Settings) -> Printer {
        let is_bounded = settings.length.max(settings.level) < usize::MAX;
        Printer {
            next: Some(Task::Datum(value)),
            later: Vec::new(),
            labels: match style {
                Style::Write if settings.labels_repeats => {
                    sharing::repeats(value, settings.writers)
                }
                Style::Shared => sharing::repeats(value, settings.writers),
                Style::Display | Style::Write if !is_bounded => {
                    sharing::cycles(value, settings.writers)
                }
                _ => Labels::default(),
            },
            labels_written: 0,
            manner: Manner {
                escapes: style != Style::Display,
                notation,
                settings,
                longest_atom: usize::MAX,
            },
            depth: 0,
            deferred: None,
        }
    }

    /// Adds to `out` until it has `size` bytes or more, or a record is deferred. Tells whether all has been printed.
    pub fn print(&mut self, out: &mut String, size: usize) -> bool {
        while out.len() < size && self.deferred.is_none() {
            match self.next.take().or_else(|| self.later.pop()) {
                Some(Task::Datum(value)) => self.datum(out, value),
                Some(Task::Tail(cdr, count)) => self.tail(out, cdr, count),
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
            self.depth += 1;
            return if self.is_cut(0) {
                self.close(out, "...)")
            } else {
                self.descend(pair.car(), Task::Tail(pair.cdr(), 1))
            };
        }
        if let Some(container) = value.as_box() {
            self.next = Some(Task::Datum(container.contents()));
            return out.push_str("#&");
        }
        if let Some(vector) = value.as_vector() {
            let length = self.manner.settings.counts_vectors.then(|| vector.len().to_string());
            out.extend(["#", length.as_deref().unwrap_or_default(), "("]);
        } else if value.as_bytevector().is_some() {
            out.push_str(if self.manner.notation.follows_r6rs() { "#vu8(" } else { "#u8(" });
        } else if let Some(record) = value.as_record() {
            match Element::of(record) {
                Some(element) => out.extend(["#", element.tag(), "("]),
                None if self.manner.settings.writers.cover(record) => {
                    return self.deferred = Some(record);
                }
                None => out.extend(["#<", record.record_type().plain_name()]),
            }
        } else if value.as_multiple_values().is_some() {
            out.push_str("#<values");
        } else {
            return atoms::atom(out, value, self.manner);
        }
        self.depth += 1;
        self.next = Some(Task::Elements(value, 0));
    }

    /// Whether the element at `index` of the innermost list or vector is left out, with all after it.
    fn is_cut(&self, index: usize) -> bool {
        index >= self.manner.settings.length || self.depth > self.manner.settings.level
    }

    fn close(&mut self, out: &mut String, end: &str) {
        self.depth -= 1;
        out.push_str(end);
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

    fn tail(&mut self, out: &mut String, cdr: Value, count: usize) {
        match cdr.as_pair() {
            None if cdr == Value::NULL => self.close(out, ")"),
            Some(_) if self.is_cut(count) => self.close(out, " ...)"),
            Some(pair) if !self.labels.contains_key(&cdr) => {
                out.push(' ');
                self.descend(pair.car(), Task::Tail(pair.cdr(), count + 1));
            }
            _ => {
                out.push_str(" . ");
                self.descend(cdr, Task::Tail(Value::NULL, count));
            }
        }
    }

    fn element(&mut self, out: &mut String, container: Value, index: usize) {
        let uniform = container.as_record().and_then(|record| Some((Element::of(record)?, record)));
        let (bytes, vector) = (container.as_bytevector(), container.as_vector());
        let is_readable = uniform.is_some() || bytes.is_some() || vector.is_some();
        let (element, number) = match (uniform, bytes) {
            (Some((element, record)), _) => (None, element.get(record, index)),
            (_, Some(bytes)) => (bytes.get(index).map(|byte| Value::fixnum(byte.into())), None),
            _ if self.manner.settings.counts_vectors
                && vector.is_some_and(|it| only_repeats(it, index)) =>
            {
                (None, None)
            }
            _ => (child(container, index, Writers::NONE), None),
        };
        let closer = if is_readable { ")" } else { ">" };
        if element.is_none() && number.is_none() {
            return self.close(out, closer);
        } else if index > 0 || !is_readable {
            out.push(' ');
        }
        if self.is_cut(index) {
            out.push_str("...");
            return self.close(out, closer);
        }
        match number {
            Some(Item::Integer(n)) => out.push_str(&n.to_string()),
            Some(Item::Float(x)) => number::write_float(out, x),
            None => self.next = element.map(Task::Datum),
        }
        self.later.push(Task::Elements(container, index + 1));
    }
}

/// Whether the elements from `index` on are all the one before them.
fn only_repeats(vector: Vector, index: usize) -> bool {
    let last = index.checked_sub(1).and_then(|before| vector.get(before));
    last.is_some_and(|last| vector.iter().skip(index).rev().all(|it| it == last))
}
