//! Patterns and templates, for `syntax-rules` and `syntax-case` alike. The expander turns both into
//! syntax with holes; matching fills a table by hole number, and a template reads from it.

use std::rc::Rc;

use super::{Atom, Form, Span, Syntax};
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Argument, IntoValue, Value, Vector};

/// What a pattern is matched against: `syntax-case` also takes data with syntax objects in it.
#[derive(Clone)]
pub enum Term {
    Syntax(Syntax),
    Heap(Value),
}

impl Term {
    pub fn of(value: Value) -> Term {
        Syntax::accept(value).map_or(Term::Heap(value), Term::Syntax)
    }

    fn is_null(&self) -> bool {
        match self {
            Term::Syntax(syntax) => {
                matches!(syntax.form(), Form::List(items, _) if items.is_empty())
            }
            Term::Heap(value) => *value == Value::NULL,
        }
    }

    /// Up to `limit` leading items, and what follows them.
    fn split(&self, limit: usize) -> (Vec<Term>, Term) {
        let (mut front, mut rest) = (Vec::new(), self.clone());
        if limit == usize::MAX && matches!(rest, Term::Heap(value) if value.is_circular()) {
            return (front, rest);
        }
        while let Term::Heap(value) = rest
            && let Some(pair) = value.as_pair().filter(|_| front.len() < limit)
        {
            front.push(Term::of(pair.car()));
            rest = Term::of(pair.cdr());
        }
        if let Term::Syntax(list) = &rest
            && let Form::List(items, tail) = list.form()
            && front.len() < limit
        {
            let (taken, left) = items.split_at(items.len().min(limit - front.len()));
            front.extend(list.parts(taken).into_iter().map(Term::Syntax));
            rest = Term::Syntax(list.part(&Syntax::dotted(left.to_vec(), tail.clone(), None)));
        }
        (front, rest)
    }

    pub fn as_list(&self) -> Option<Vec<Term>> {
        let (items, rest) = self.split(usize::MAX);
        rest.is_null().then_some(items)
    }

    fn as_vector(&self) -> Option<Vec<Term>> {
        Some(match self {
            Term::Syntax(syntax) => syntax.as_vector()?.into_iter().map(Term::Syntax).collect(),
            Term::Heap(value) => value.as_vector()?.iter().map(Term::of).collect(),
        })
    }

    fn equals(&self, atom: &Atom) -> bool {
        match self {
            Term::Syntax(syntax) => matches!(syntax.form(), Form::Atom(own) if own == atom),
            Term::Heap(value) => value.as_pair().is_none() && Atom::of(*value).as_ref() == Ok(atom),
        }
    }
}

/// What a hole holds: a term, or under an ellipsis a sequence.
#[derive(Clone)]
pub enum Match {
    One(Term),
    Many(Rc<[Match]>),
}

impl Match {
    const NOTHING: Match = Match::One(Term::Heap(Value::NULL));

    fn repetitions(&self) -> Option<Rc<[Match]>> {
        match self {
            Match::Many(matches) => Some(Rc::clone(matches)),
            Match::One(term) => Some(term.as_list()?.into_iter().map(Match::One).collect()),
        }
    }
}

impl IntoValue for Match {
    fn into_value(self, cx: &mut Cx) -> Value {
        match self {
            Match::One(Term::Heap(value)) => value,
            Match::One(Term::Syntax(syntax)) => syntax.into_value(cx),
            Match::Many(matches) => {
                let items: Vec<_> =
                    matches.iter().map(|item| item.clone().into_value(cx)).collect();
                cx.list(&items)
            }
        }
    }
}

fn set_hole(holes: &mut Vec<Match>, hole: usize, contents: Match) {
    if holes.len() <= hole {
        holes.resize(hole + 1, Match::NOTHING);
    }
    holes[hole] = contents;
}

/// Whether `term` fits `pattern`; if so, `holes` is filled. An identifier in a pattern is a literal.
pub fn match_pattern(pattern: &Syntax, term: &Term, holes: &mut Vec<Match>) -> bool {
    match pattern.form() {
        Form::Hole(None) => true,
        Form::Hole(Some(hole)) => {
            set_hole(holes, *hole, Match::One(term.clone()));
            true
        }
        Form::Identifier(_) => matches!(term, Term::Syntax(syntax) if syntax.means(pattern)),
        Form::Namesake(literal) => {
            matches!(term, Term::Syntax(syntax) if syntax.is_namesake_of(literal))
        }
        Form::Atom(atom) => term.equals(atom),
        Form::Object(..) => false,
        Form::Vector(patterns) => {
            term.as_vector().is_some_and(|items| match_items(patterns, &items, holes))
        }
        Form::List(patterns, tail) => {
            let repeats = patterns.iter().any(|item| matches!(item.form(), Form::Repeat(..)));
            let (items, rest) = term.split(if repeats { usize::MAX } else { patterns.len() });
            tail.as_ref().map_or(rest.is_null(), |tail| match_pattern(tail, &rest, holes))
                && match_items(patterns, &items, holes)
        }
        Form::Repeat(..) => false,
    }
}

fn match_items(patterns: &[Syntax], mut items: &[Term], holes: &mut Vec<Match>) -> bool {
    for (index, pattern) in patterns.iter().enumerate() {
        let Form::Repeat(each, variables) = pattern.form() else {
            match items.split_off_first() {
                Some(item) if match_pattern(pattern, item, holes) => continue,
                _ => return false,
            }
        };
        let Some(count) = items.len().checked_sub(patterns.len() - index - 1) else { return false };
        let mut columns = vec![Vec::with_capacity(count); variables.len()];
        for item in &items[..count] {
            if !match_pattern(each, item, holes) {
                return false;
            }
            for (column, &(_, element)) in columns.iter_mut().zip(variables) {
                column.push(std::mem::replace(&mut holes[element], Match::NOTHING));
            }
        }
        for (column, &(sequence, _)) in columns.into_iter().zip(variables) {
            set_hole(holes, sequence, Match::Many(column.into()));
        }
        items = &items[count..];
    }
    items.is_empty()
}

/// Has what a dotted `pattern` matched with its tail become a list in the heap, if that is long.
/// A wrapped tail is a copy, so a loop that takes one item at a time would need quadratic time and
/// memory.
pub fn unwrap_long_tail(pattern: &Syntax, holes: &mut [Match]) {
    const LONG: usize = 256;
    if let Form::List(_, Some(tail)) = pattern.form()
        && let Form::Hole(Some(hole)) = *tail.form()
        && let Match::One(Term::Syntax(rest)) = &holes[hole]
        && matches!(rest.form(), Form::List(items, None) if items.len() >= LONG)
        && let Some(items) = holes[hole].repetitions()
    {
        holes[hole] = Match::Many(items);
    }
}

/// Makes what a template stands for.
pub trait Builder {
    type Output;

    /// A part of the template that has no holes.
    fn literal(&mut self, part: &Syntax) -> Self::Output;
    fn matched(&mut self, contents: &Match) -> Option<Self::Output>;
    fn list(
        &mut self,
        items: Vec<Self::Output>,
        tail: Option<Self::Output>,
        span: Option<Span>,
    ) -> Self::Output;
    fn vector(&mut self, items: Vec<Self::Output>, span: Option<Span>) -> Self::Output;
}

/// How many parts one template may be filled with, and how long a list a macro may build.
pub const MAX_PIECES: usize = 2_000_000;

/// Why a template cannot be filled.
pub enum Unfilled {
    /// An ellipsis has met sequences of unequal length, or no sequence.
    Mismatch,
    TooLarge,
}

pub fn fill<B: Builder>(
    builder: &mut B,
    template: &Syntax,
    holes: Vec<Match>,
) -> Result<B::Output, Unfilled> {
    let mut filler = Filler { builder, holes, room: MAX_PIECES };
    let filled = filler.part(template);
    filled.ok_or(if filler.room == 0 { Unfilled::TooLarge } else { Unfilled::Mismatch })
}

struct Filler<'a, B> {
    builder: &'a mut B,
    holes: Vec<Match>,
    /// How many more parts it may make.
    room: usize,
}

impl<B: Builder> Filler<'_, B> {
    fn part(&mut self, template: &Syntax) -> Option<B::Output> {
        self.room = self.room.checked_sub(1)?;
        if !template.has_holes() {
            return Some(self.builder.literal(template));
        }
        let mut filled = Vec::new();
        match template.form() {
            Form::Hole(hole) => self.builder.matched(self.holes.get((*hole)?)?),
            Form::List(items, tail) => {
                items.iter().try_for_each(|item| self.item(item, &mut filled))?;
                let tail = match tail {
                    Some(tail) => Some(self.part(tail)?),
                    None => None,
                };
                Some(self.builder.list(filled, tail, template.span))
            }
            Form::Vector(items) => {
                items.iter().try_for_each(|item| self.item(item, &mut filled))?;
                Some(self.builder.vector(filled, template.span))
            }
            Form::Atom(_)
            | Form::Object(..)
            | Form::Identifier(_)
            | Form::Repeat(..)
            | Form::Namesake(_) => None,
        }
    }

    fn item(&mut self, item: &Syntax, filled: &mut Vec<B::Output>) -> Option<()> {
        let Form::Repeat(each, variables) = item.form() else {
            filled.push(self.part(item)?);
            return Some(());
        };
        let column = |&(sequence, _): &(usize, usize)| self.holes.get(sequence)?.repetitions();
        let columns: Vec<_> = variables.iter().map(column).collect::<Option<_>>()?;
        let count = columns.first()?.len();
        if columns.iter().any(|column| column.len() != count) {
            return None;
        }
        (0..count).try_for_each(|row| {
            for (column, &(_, element)) in columns.iter().zip(variables) {
                set_hole(&mut self.holes, element, column[row].clone());
            }
            self.item(each, filled)
        })
    }
}

/// Builds real pairs and vectors around syntax objects, as `syntax` must.
pub struct HeapBuilder<'a>(pub &'a mut Cx);

impl Builder for HeapBuilder<'_> {
    type Output = Value;

    fn literal(&mut self, part: &Syntax) -> Value {
        let term = Term::Syntax(part.clone());
        if term.is_null() { Value::NULL } else { Match::One(term).into_value(self.0) }
    }

    fn matched(&mut self, contents: &Match) -> Option<Value> {
        Some(contents.clone().into_value(self.0))
    }

    fn list(&mut self, items: Vec<Value>, tail: Option<Value>, _: Option<Span>) -> Value {
        self.0.list_onto(&items, tail.unwrap_or(Value::NULL))
    }

    fn vector(&mut self, items: Vec<Value>, _: Option<Span>) -> Value {
        Vector::new(self.0, &items).value()
    }
}
