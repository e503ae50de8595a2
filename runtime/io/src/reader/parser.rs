//! From tokens to data, with the unfinished data on a stack of its own.
//!
//! A datum label is a [`Location`], which no text can otherwise make. A reference from inside the
//! labelled datum stands as that location until the outermost datum is whole.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Shape, Token};
use super::switches::{Switch, Switches};
use super::{Malformed, Place, Stretch};
use cargo_scheme_core::io::Notation;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Argument, Bytevector, Location, Symbol, Value, ValueBox, Vector};

/// What is waiting for a datum.
#[derive(Clone, Copy)]
enum Pending {
    Sequence(Sequence),
    Abbreviation(&'static str),
    Box,
    /// With the setting to go back to.
    Case(Option<bool>),
    Label(Location),
    Comment,
}

#[derive(Clone, Copy)]
struct Sequence {
    shape: Shape,
    closer: char,
    /// Where its elements begin among the parser's items.
    base: usize,
    /// Where among the items the datum after its dot stands, or will.
    tail: Option<usize>,
    /// How many items it had once an item between two dots had gone to its front.
    infix: Option<usize>,
    /// That of a vector such as `#3(a b)`, whose last element is repeated.
    length: Option<usize>,
}

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    /// Each with the span of its opening token.
    pending: Vec<(Pending, Stretch)>,
    /// The elements of all the open sequences.
    items: Vec<(Value, Stretch)>,
    labels: FxHashMap<u64, Location>,
    /// The places that hold a label in place of its datum.
    holes: Vec<(Place, Location)>,
    /// Where everything stood, if that is wanted.
    pub spans: Option<Vec<(Place, Stretch)>>,
    /// The first dialect directive so far that stood outside any datum.
    pub dialect: Option<String>,
    /// Whether the next atom is the first of a form in a source file.
    is_at_keyword: bool,
}

impl<'a> Parser<'a> {
    pub fn new(input: &'a mut Input, notation: Notation) -> Parser<'a> {
        Parser {
            lexer: Lexer::new(input, notation),
            pending: Vec::new(),
            items: Vec::new(),
            labels: FxHashMap::default(),
            holes: Vec::new(),
            spans: None,
            dialect: None,
            is_at_keyword: false,
        }
    }

    pub fn under(mut self, switches: Switches) -> Parser<'a> {
        self.lexer.switches = switches;
        self.lexer.folds_case = switches.is_off(Switch::CaseSensitive).then_some(true);
        self
    }

    /// The next datum of a source file. Where no directive has spoken, a `module` form is read as
    /// MzScheme's, which has no other way to announce itself.
    pub fn form(&mut self, cx: &mut Cx) -> Result<Option<(Value, Stretch)>, Malformed> {
        let notation = self.lexer.notation;
        self.is_at_keyword = true;
        let form = self.datum(cx);
        if self.dialect.is_none() {
            self.lexer.notation = notation;
        }
        form
    }

    #[cold]
    fn take_keyword(&mut self, keyword: Value) {
        self.is_at_keyword = false;
        if self.dialect.is_none() && keyword.as_symbol().is_some_and(|it| it.name() == "module") {
            self.lexer.notation = Notation::MzScheme;
        }
    }

    /// The next datum, unless the input ends first.
    pub fn datum(&mut self, cx: &mut Cx) -> Result<Option<(Value, Stretch)>, Malformed> {
        loop {
            let token = self.lexer.next(cx)?;
            let mut span = self.lexer.span();
            if let Some(parameter) = self.lexer.switches.against(&token) {
                return Err(span.error(format!("this cannot be read while `{parameter}` is off")));
            }
            let value = match token {
                Token::Atom(value) => {
                    if self.is_at_keyword {
                        self.take_keyword(value);
                    }
                    value
                }
                Token::Close(closer) => self.close(cx, closer, &mut span)?,
                Token::Reference(label) => match self.labels.get(&label) {
                    Some(location) => resolve(location.value()),
                    None => return Err(span.error(format!("no datum has the label `#{label}=`"))),
                },
                Token::End => return self.unfinished().map_or(Ok(None), Err),
                _ => {
                    self.begin(cx, token, span)?;
                    continue;
                }
            };
            if let Some(datum) = self.deliver(cx, value, span)? {
                self.fill_holes(cx);
                return Ok(Some(datum));
            }
        }
    }

    /// Takes a token that completes no datum.
    fn begin(&mut self, cx: &mut Cx, token: Token, span: Stretch) -> Result<(), Malformed> {
        let pending = match token {
            Token::Open(shape, closer) => {
                let (base, length) = (self.items.len(), self.lexer.length.take());
                Pending::Sequence(Sequence { shape, closer, base, tail: None, infix: None, length })
            }
            Token::Abbreviation(name) => Pending::Abbreviation(name),
            Token::Box => Pending::Box,
            Token::Case(folds) => Pending::Case(self.lexer.folds_case.replace(folds)),
            Token::DatumComment => Pending::Comment,
            Token::Label(label) => {
                let location = Location::new(cx, Value::UNDEFINED);
                self.labels.insert(label, location);
                Pending::Label(location)
            }
            Token::Dot => return self.dot(span),
            Token::Dialect(name) if self.pending.is_empty() => {
                self.dialect.get_or_insert(name);
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.pending.push((pending, span));
        Ok(())
    }

    fn dot(&mut self, span: Stretch) -> Result<(), Malformed> {
        let misplaced =
            || span.error("a dot can stand only before the last datum of a list".into());
        let Some((Pending::Sequence(list @ Sequence { shape: Shape::List, infix: None, .. }), _)) =
            self.pending.last_mut()
        else {
            return Err(misplaced());
        };
        let count = self.items.len();
        match list.tail {
            None if count > list.base => list.tail = Some(count),
            // `(a . < . b)` is `(< a b)`.
            Some(tail) if count == tail + 1 && self.lexer.notation == Notation::MzScheme => {
                self.items[list.base..].rotate_right(1);
                (list.tail, list.infix) = (None, Some(count));
            }
            _ => return Err(misplaced()),
        }
        Ok(())
    }

    /// Gives a datum to what waits for it. If nothing does, it is the whole result.
    #[inline]
    fn deliver(
        &mut self,
        cx: &mut Cx,
        mut value: Value,
        mut span: Stretch,
    ) -> Result<Option<(Value, Stretch)>, Malformed> {
        while let Some(&(pending, opening)) = self.pending.last() {
            match pending {
                Pending::Sequence(sequence) => {
                    if sequence.tail.is_some_and(|tail| tail < self.items.len()) {
                        return Err(span.error("only one datum can follow a dot".into()));
                    }
                    self.items.push((value, span));
                    return Ok(None);
                }
                Pending::Comment => {
                    self.pending.pop();
                    return Ok(None);
                }
                Pending::Abbreviation(name) => {
                    let keyword = Symbol::intern(cx, name).value();
                    let rest = self.cons(cx, (value, span), Value::NULL);
                    value = self.cons(cx, (keyword, opening), rest);
                }
                Pending::Box => {
                    let contents = value;
                    value = ValueBox::new(cx, contents).value();
                    self.note((value, 0), (contents, span));
                }
                Pending::Case(outer) => self.lexer.folds_case = outer,
                Pending::Label(location) if location.value() == value => {
                    return Err(span.error("a datum label cannot stand for itself alone".into()));
                }
                Pending::Label(location) => location.set(cx, value),
            }
            self.pending.pop();
            span.start = opening.start;
        }
        Ok(Some((value, span)))
    }

    /// Finishes the innermost sequence, and widens `span` from its closer to all of it.
    fn close(&mut self, cx: &mut Cx, closer: char, span: &mut Stretch) -> Result<Value, Malformed> {
        let (sequence, opening) = match self.pending.pop() {
            Some((Pending::Sequence(sequence), opening)) => (sequence, opening),
            Some(_) => return Err(span.error(format!("expected a datum before `{closer}`"))),
            None => return Err(span.unpaired(format!("this `{closer}` closes nothing"))),
        };
        if closer != sequence.closer {
            return Err(
                span.unpaired(format!("expected `{}`, but found `{closer}`", sequence.closer))
            );
        }
        if sequence.tail.or(sequence.infix) == Some(self.items.len()) {
            return Err(span.error("expected a datum after the dot".into()));
        }
        if let Some(length) = sequence.length {
            let Some(missing) = (sequence.base + length).checked_sub(self.items.len()) else {
                return Err(opening.error("this vector has more elements than its length".into()));
            };
            let last =
                self.items[sequence.base..].last().copied().unwrap_or((Value::fixnum(0), opening));
            self.items.extend(std::iter::repeat_n(last, missing));
        }
        let value = match sequence.shape {
            Shape::List => self.list(cx, sequence),
            Shape::Vector => self.vector(cx, sequence.base),
            Shape::Bytevector => self.bytevector(cx, sequence.base)?,
            Shape::Uniform(element) => {
                let items = &self.items[sequence.base..];
                let numbers: Vec<_> = items.iter().map(|item| item.0).collect();
                element.pack(cx, &numbers).map_err(|index| {
                    let span = items.get(index).map_or(opening, |item| item.1);
                    span.error(format!("this does not fit in `#{}(…)`", element.tag()))
                })?
            }
        };
        self.items.truncate(sequence.base);
        span.start = opening.start;
        Ok(value)
    }

    fn list(&mut self, cx: &mut Cx, sequence: Sequence) -> Value {
        let mut tail = sequence.tail.and_then(|_| self.items.pop());
        let mut list = tail.map_or(Value::NULL, |(value, _)| value);
        for index in (sequence.base..self.items.len()).rev() {
            list = self.cons(cx, self.items[index], list);
            if let Some(tail) = tail.take() {
                self.note((list, 1), tail);
            }
        }
        list
    }

    fn vector(&mut self, cx: &mut Cx, base: usize) -> Value {
        let length = self.items.len() - base;
        let vector = Vector::from_fn(cx, length, |index| self.items[base + index].0).value();
        for index in 0..length {
            self.note((vector, index), self.items[base + index]);
        }
        vector
    }

    fn bytevector(&mut self, cx: &mut Cx, base: usize) -> Result<Value, Malformed> {
        let mut bytes = Vec::with_capacity(self.items.len() - base);
        for &(value, span) in &self.items[base..] {
            let wrong = || span.error("a bytevector holds only integers from 0 to 255".into());
            bytes.push(u8::accept(value).ok_or_else(wrong)?);
        }
        Ok(Bytevector::new(cx, &bytes).value())
    }

    #[inline]
    pub fn cons(&mut self, cx: &mut Cx, car: (Value, Stretch), cdr: Value) -> Value {
        let pair = cx.cons(car.0, cdr);
        self.note((pair, 0), car);
        pair
    }

    /// Records that a datum was put in `place`.
    #[inline]
    fn note(&mut self, place: Place, (value, span): (Value, Stretch)) {
        if let Some(spans) = &mut self.spans {
            spans.push((place, span));
        }
        if let Some(label) = value.as_location() {
            self.holes.push((place, label));
        }
    }

    fn fill_holes(&mut self, cx: &mut Cx) {
        for ((container, index), label) in self.holes.drain(..) {
            let value = resolve(label.value());
            match (container.as_pair(), container.as_box()) {
                (Some(pair), _) if index == 0 => pair.set_car(cx, value),
                (Some(pair), _) => pair.set_cdr(cx, value),
                (_, Some(container)) => container.set(cx, value),
                _ => drop(container.as_vector().and_then(|vector| vector.set(cx, index, value))),
            }
        }
        self.labels.clear();
    }

    /// What is wrong with the input ending here.
    fn unfinished(&self) -> Option<Malformed> {
        let &(pending, opening) = self.pending.last()?;
        let message = match pending {
            Pending::Sequence(sequence) => match sequence.shape {
                Shape::List => "this list is never closed",
                Shape::Vector | Shape::Uniform(_) => "this vector is never closed",
                Shape::Bytevector => "this bytevector is never closed",
            },
            _ => return Some(opening.error("expected a datum, but the text ends".into())),
        };
        Some(opening.unpaired(message.into()))
    }
}

/// The datum that a label stands for, or the label whose datum is still being read.
fn resolve(mut value: Value) -> Value {
    while let Some(label) = value.as_location()
        && label.contents() != Value::UNDEFINED
    {
        value = label.contents();
    }
    value
}
