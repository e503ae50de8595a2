//! The syntax tree. Wraps are pushed inwards lazily, as it is taken apart.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Bundle, Label, Name, Rib, UnitId, Wrap};
use cargo_scheme_core::data::codec;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::Value;

/// A stretch of source. Lines and columns count from 1; columns and lengths are in characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Span {
    pub file: Name,
    pub line: u32,
    pub column: u32,
    pub length: u32,
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A datum with no identifiers in it, apart from any heap. `==` is `equal?`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Atom {
    Immediate(Value),
    /// In the format of [`codec`]: a string, a number, a bytevector, a box, a record, or a cycle.
    Encoded(Rc<[u8]>),
}

impl Atom {
    /// Gives the part of `value` that has no written form, if there is one.
    pub fn of(value: Value) -> Result<Atom, Value> {
        if value.is_pointer() {
            codec::encode(value).map(|bytes| Atom::Encoded(bytes.into()))
        } else {
            // One NaN stands for all, so that a NaN in a pattern matches any.
            let nan = Value::immediate_flonum(f64::NAN).filter(|_| value.is_nan());
            Ok(Atom::Immediate(nan.unwrap_or(value)))
        }
    }

    pub fn to_value(&self, cx: &mut Cx) -> Value {
        match self {
            Atom::Immediate(value) => *value,
            Atom::Encoded(bytes) => codec::decode(cx, bytes).expect("`Atom::of` encoded it"),
        }
    }
}

#[derive(Clone)]
pub enum Form {
    Atom(Atom),
    /// A record or a procedure that a transformer gave: the one with this index in its bundle.
    Object(Rc<Bundle>, usize),
    Identifier(Name),
    /// The items, and a tail that is not a list. There is no tail without items.
    List(Vec<Syntax>, Option<Syntax>),
    Vector(Vec<Syntax>),
    /// In a pattern or template, the pattern variable with this number; `None` is the wildcard.
    Hole(Option<usize>),
    /// In a pattern or template, an item followed by an ellipsis. Each pair of holes is one that
    /// holds a sequence, and the one that holds its elements in turn.
    Repeat(Syntax, Vec<(usize, usize)>),
    /// In a pattern, a literal that is matched by [`Syntax::is_namesake_of`].
    Namesake(Syntax),
}

#[derive(Clone)]
pub(super) struct Node {
    pub form: Form,
    pub has_holes: bool,
    /// From which item on a list is the same object as another, as in `(#0=(a) . #0#)`.
    pub shared_tail: Option<(usize, Syntax)>,
    pub properties: Option<Rc<Bundle>>,
}

#[derive(Clone)]
pub struct Syntax {
    pub(super) node: Rc<Node>,
    pub wrap: Wrap,
    pub span: Option<Span>,
}

/// How much syntax this thread has built. It tells the expander what a macro has cost.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The items of all lists and vectors.
    pub items: usize,
    /// Those of the longest.
    pub longest: usize,
}

thread_local! {
    static TALLY: Cell<Tally> = const { Cell::new(Tally { items: 0, longest: 0 }) };
}

impl Tally {
    /// The tally since it was last taken.
    pub fn take() -> Tally {
        TALLY.take()
    }

    fn add(count: usize) {
        let Tally { items, longest } = TALLY.get();
        TALLY.set(Tally { items: items.saturating_add(count), longest: longest.max(count) });
    }
}

impl Syntax {
    pub fn new(form: Form, span: Option<Span>) -> Syntax {
        if let Form::List(items, _) | Form::Vector(items) = &form {
            Tally::add(items.len());
        }
        let has_holes = match &form {
            Form::Atom(_) | Form::Object(..) | Form::Identifier(_) => false,
            Form::List(items, tail) => items.iter().chain(tail).any(Syntax::has_holes),
            Form::Vector(items) => items.iter().any(Syntax::has_holes),
            Form::Hole(_) | Form::Repeat(..) | Form::Namesake(_) => true,
        };
        Syntax {
            node: Rc::new(Node { form, has_holes, shared_tail: None, properties: None }),
            wrap: Wrap::default(),
            span,
        }
    }

    pub fn list(items: Vec<Syntax>, span: Option<Span>) -> Syntax {
        Syntax::new(Form::List(items, None), span)
    }

    /// `(items… . tail)`, for any items and any tail.
    pub fn dotted(mut items: Vec<Syntax>, tail: Option<Syntax>, span: Option<Span>) -> Syntax {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(tail) => match tail.as_dotted() {
                Some((more, tail)) => {
                    items.extend(more);
                    tail
                }
                None => Some(tail),
            },
            None => None,
        };
        Syntax::new(Form::List(items, tail), span)
    }

    /// The form, whose parts lack this object's wrap: see [`Syntax::part`].
    pub fn form(&self) -> &Form {
        &self.node.form
    }

    pub fn has_holes(&self) -> bool {
        self.node.has_holes
    }

    pub fn with_wrap(&self, wrap: Wrap) -> Syntax {
        Syntax { node: Rc::clone(&self.node), wrap, span: self.span }
    }

    /// The identifier `name`, in this object's context and at its position.
    pub fn with_name(&self, name: Name) -> Syntax {
        Syntax::new(Form::Identifier(name), self.span).with_wrap(self.wrap.clone())
    }

    /// A copy with no positions in it.
    pub fn without_spans(&self) -> Syntax {
        self.rebuilt(|part| part.span = None)
    }

    /// A copy with no marks or ribs in it.
    pub fn without_context(&self) -> Syntax {
        self.rebuilt(|part| part.wrap = Wrap::default())
    }

    /// A copy with its marks, but no ribs.
    pub fn without_ribs(&self) -> Syntax {
        self.rebuilt(|part| part.wrap = part.wrap.only_marks())
    }

    fn rebuilt(&self, change: fn(&mut Syntax)) -> Syntax {
        let each = |parts: &[Syntax]| parts.iter().map(|part| part.rebuilt(change)).collect();
        let form = match self.form() {
            Form::List(items, tail) => {
                Some(Form::List(each(items), tail.as_ref().map(|it| it.rebuilt(change))))
            }
            Form::Vector(items) => Some(Form::Vector(each(items))),
            Form::Repeat(item, holes) => Some(Form::Repeat(item.rebuilt(change), holes.clone())),
            _ => None,
        };
        let mut copy = form
            .map_or(self.clone(), |form| Syntax::new(form, self.span).with_wrap(self.wrap.clone()));
        change(&mut copy);
        copy
    }

    /// The same form as code, or as a template, so many phases higher.
    pub fn shifted(&self, phases: i64) -> Syntax {
        self.with_wrap(self.wrap.with_shift(phases))
    }

    pub fn in_scope(&self, rib: &Rc<Rib>) -> Syntax {
        self.with_wrap(self.wrap.with_rib(rib))
    }

    /// A part of this object's form, in its context.
    pub fn part(&self, part: &Syntax) -> Syntax {
        part.with_wrap(self.wrap.around(&part.wrap))
    }

    pub(super) fn parts(&self, parts: &[Syntax]) -> Vec<Syntax> {
        let mut wrapped: Vec<Syntax> = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            // Neighbours mostly have one wrap, and can go on sharing it.
            let shared = wrapped.last().filter(|_| parts[index - 1].wrap.is(&part.wrap));
            wrapped.push(
                shared.map_or_else(|| self.part(part), |last| part.with_wrap(last.wrap.clone())),
            );
        }
        wrapped
    }

    pub fn as_identifier(&self) -> Option<Name> {
        match self.form() {
            Form::Identifier(name) => Some(*name),
            _ => None,
        }
    }

    /// The items and the tail of any list, the empty one included.
    pub fn as_dotted(&self) -> Option<(Vec<Syntax>, Option<Syntax>)> {
        let Form::List(items, tail) = self.form() else { return None };
        Some((self.parts(items), tail.as_ref().map(|tail| self.part(tail))))
    }

    pub fn as_list(&self) -> Option<Vec<Syntax>> {
        let Form::List(items, None) = self.form() else { return None };
        Some(self.parts(items))
    }

    pub fn as_vector(&self) -> Option<Vec<Syntax>> {
        let Form::Vector(items) = self.form() else { return None };
        Some(self.parts(items))
    }

    /// The first item of a list.
    pub fn head(&self) -> Option<Syntax> {
        let Form::List(items, _) = self.form() else { return None };
        items.first().map(|first| self.part(first))
    }

    pub fn as_immediate(&self) -> Option<Value> {
        let Form::Atom(Atom::Immediate(value)) = self.form() else { return None };
        Some(*value)
    }

    pub fn as_string(&self) -> Option<&str> {
        let Form::Atom(Atom::Encoded(bytes)) = self.form() else { return None };
        codec::as_text(bytes)
    }

    /// The binding of an identifier.
    pub fn resolve(&self) -> Option<Label> {
        self.wrap.resolve(self.as_identifier()?)
    }

    /// The binding of an identifier, unless a rib hides it.
    pub fn visible_binding(&self) -> Option<Label> {
        self.resolve().filter(|label| label.unit != UnitId::HIDDEN)
    }

    /// For each sequence of marks that an identifier in `forms` has, one such identifier.
    pub fn contexts(forms: &[Syntax]) -> Vec<Syntax> {
        let (mut found, mut pending) = (Vec::<Syntax>::new(), forms.to_vec());
        let (mut marks, mut opened) = (FxHashSet::default(), FxHashSet::default());
        while let Some(form) = pending.pop() {
            match form.form() {
                Form::Identifier(_) if marks.insert(form.wrap.marks()) => found.push(form),
                Form::List(items, _) | Form::Vector(items)
                    if opened.insert((Rc::as_ptr(&form.node), form.wrap.marks())) =>
                {
                    pending.extend(form.parts(items));
                    if let Form::List(_, Some(tail)) = form.form() {
                        pending.push(form.part(tail));
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// The names of the identifiers in `forms`, but for those in a list that starts with a name
    /// that `skips`.
    #[allow(clippy::mutable_key_type, reason = "a name hashes by its address")]
    pub fn names_in(forms: &[Syntax], skips: impl Fn(Name) -> bool) -> FxHashSet<Name> {
        let (mut names, mut opened) = (FxHashSet::default(), FxHashSet::default());
        let is_skipped = |head: &Syntax| head.as_identifier().is_some_and(&skips);
        let mut pending = Vec::from_iter(forms);
        while let Some(form) = pending.pop() {
            let is_shared = Rc::strong_count(&form.node) > 1;
            match form.form() {
                Form::Identifier(name) => _ = names.insert(*name),
                _ if is_shared && !opened.insert(Rc::as_ptr(&form.node)) => {}
                Form::List(items, _) if items.first().is_some_and(is_skipped) => {}
                Form::List(items, tail) => pending.extend(items.iter().chain(tail)),
                Form::Vector(items) => pending.extend(items),
                _ => {}
            }
        }
        names
    }

    /// `bound-identifier=?`: whether binding one would capture the other.
    pub fn binds(&self, other: &Syntax) -> bool {
        self.as_identifier().is_some_and(|name| other.as_identifier() == Some(name))
            && self.wrap.has_marks_of(&other.wrap)
    }

    /// `free-identifier=?`: whether they have one binding, or none and one name.
    pub fn means(&self, other: &Syntax) -> bool {
        let (Some(name), Some(other_name)) = (self.as_identifier(), other.as_identifier()) else {
            return false;
        };
        let label = self.visible_binding();
        label == other.visible_binding() && (label.is_some() || name == other_name)
    }

    /// `literal-identifier=?`: they mean the same, or have one name and neither is bound locally.
    pub fn is_namesake_of(&self, other: &Syntax) -> bool {
        let top_level_name = |it: &Syntax| {
            it.as_identifier().filter(|_| it.resolve().is_none_or(|label| label.is_top_level))
        };
        self.means(other)
            || top_level_name(self).is_some_and(|name| top_level_name(other) == Some(name))
    }
}
