//! One unit in the intermediate representation, and its functions.

use cargo_scheme_expander::core::{Site, Var};
use cargo_scheme_runtime::syntax::{Name, Span, UnitId};
use cargo_scheme_runtime::value::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Exit, Item, Loop};
use crate::generate::optimise::Fresh;

pub(crate) struct Module {
    pub unit: UnitId,
    pub functions: Vec<Function>,
    pub procedures: Vec<Procedure>,
    /// The procedure that runs its top level.
    pub body: usize,
    /// The variables, and then the constants.
    pub slots: Vec<Slot>,
    /// A vector of the constants, encoded.
    pub constants: Vec<u8>,
    /// The names of what each closure holds, by the variable that [`Atom::Captured`] reads it from.
    pub environments: FxHashMap<Var, Vec<Name>>,
    /// What sorts of number reach each operand. It is no proof; see the pass `guesses`.
    pub guesses: FxHashMap<Atom, Sources>,
    pub fresh: Fresh,
}

/// A set of the places that a number may come from.
pub(crate) type Sources = u8;

pub(crate) mod sources {
    use super::Sources;

    pub const FIXNUM: Sources = 1;
    pub const FLONUM: Sources = 2;
    /// A bignum, a ratio or a complex number.
    pub const TOWER: Sources = 4;
    /// Where the flow cannot be followed.
    pub const ELSEWHERE: Sources = 8;
}

pub(crate) enum Slot {
    Variable(Name),
    /// `text` is the constant as source code would have it, cut short.
    Constant {
        text: String,
        kind: Type,
    },
}

pub(crate) struct Function {
    pub kind: Kind,
    /// The Scheme names of the procedures that it is in, outermost first, and its own.
    pub path: Vec<Name>,
    pub span: Option<Span>,
    /// What its callers pass before the arguments: its closure, or its free variables.
    pub context: Vec<Var>,
    pub code: Loop,
    /// Of the variables that are not plain values.
    pub representations: FxHashMap<Var, Representation>,
    /// If it builds the front of its result as it goes, the site of the calls that this replaces.
    pub prefix: Option<Option<Site>>,
    /// The results that need no variable, since each can be computed in the one place that uses it.
    pub forwarded: FxHashSet<Var>,
    /// Whether anything that runs can reach it.
    pub is_needed: bool,
    /// Whether it can only return or fail, and is never suspended.
    pub is_leaf: bool,
    /// Whether rustc must not inline it.
    pub stays_apart: bool,
    /// Whether it is a piece that serves other procedures than its owner too.
    pub is_shared: bool,
    /// For a piece, the clause that it was made from.
    pub owner: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// A clause of a `lambda`. All the others are pieces of one.
    Clause,
    Loop,
    /// The rest of a function from a join or a cut.
    Label,
    /// The same after a call: it takes the result, and then what a frame has saved.
    Resume,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Representation {
    Value,
    /// It keeps its tag, and so serves as a value without boxing.
    Fixnum,
    Flonum,
    Boolean,
}

/// A `lambda`: what a caller that does not know it needs.
#[derive(Clone)]
pub(crate) struct Procedure {
    pub name: Option<Name>,
    /// Whether it captures nothing, and so is a `static`.
    pub is_static: bool,
    /// Whether its functions take it before their arguments.
    pub takes_closure: bool,
    pub clauses: Vec<Signature>,
    pub is_needed: bool,
}

/// A clause, and the index of its function, which takes the rest as a list.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    pub required: usize,
    pub has_rest: bool,
    pub function: usize,
}

impl Procedure {
    pub fn clause_for(&self, count: usize) -> Option<Signature> {
        self.clauses
            .iter()
            .copied()
            .find(|it| count == it.required || (it.has_rest && count > it.required))
    }
}

impl Module {
    pub fn own(&self, index: usize) -> Item {
        Item { unit: self.unit, index }
    }

    /// The functions that are needed, each with its index.
    pub fn needed(&self) -> impl Iterator<Item = (usize, &Function)> {
        self.functions.iter().enumerate().filter(|(_, function)| function.is_needed)
    }
}

impl Function {
    pub fn new(
        kind: Kind,
        path: Vec<Name>,
        span: Option<Span>,
        context: Vec<Var>,
        code: Loop,
    ) -> Function {
        let (representations, forwarded) = Default::default();
        Function {
            kind,
            path,
            span,
            context,
            code,
            representations,
            prefix: None,
            forwarded,
            is_needed: true,
            is_leaf: false,
            stays_apart: false,
            is_shared: false,
            owner: None,
        }
    }

    /// Whether it runs only after an unwinding, or when a guess was wrong.
    pub fn is_cold(&self) -> bool {
        matches!(self.kind, Kind::Label | Kind::Resume)
    }

    pub fn parameters(&self) -> impl Iterator<Item = Var> {
        self.context.iter().chain(&self.code.parameters).copied()
    }

    pub fn representation(&self, atom: Atom) -> Representation {
        match atom {
            Atom::Var(var) => {
                self.representations.get(&var).copied().unwrap_or(Representation::Value)
            }
            Atom::Float(_) => Representation::Flonum,
            _ => Representation::Value,
        }
    }

    /// Makes its loop an inner one, of the parameters that change, so that steps can come before that.
    pub fn enclose_loop(&mut self, fresh: &mut Fresh) {
        let changing = self.code.changing();
        let is_kept = Vec::from_iter(self.code.parameters.iter().map(|it| changing.contains(it)));
        let receiver = |&var: &Var| if changing.contains(&var) { fresh.var(var.name) } else { var };
        let parameters = Vec::from_iter(self.code.parameters.iter().map(receiver));
        let arguments = kept(parameters.iter().copied().map(Atom::Var), &is_kept);
        let (label, body) =
            (fresh.var(self.code.label.name), Exit::Return(Atom::UNSPECIFIED).into());
        let outer = Loop { label, parameters, body, is_direct: self.code.is_direct };
        let mut inner = std::mem::replace(&mut self.code, outer);
        inner.parameters = kept(inner.parameters, &is_kept);
        inner.body.walk_mut(&mut |block| match &mut block.exit {
            Exit::Jump(label, arguments) if *label == inner.label => {
                *arguments = kept(arguments.drain(..), &is_kept)
            }
            _ => {}
        });
        self.code.body.exit = Exit::Loop(Box::new(inner), arguments);
    }
}

impl Representation {
    /// Whether it is a `Value` to Rust.
    pub fn is_tagged(self) -> bool {
        matches!(self, Representation::Value | Representation::Fixnum)
    }
}

fn kept<T>(items: impl IntoIterator<Item = T>, is_kept: &[bool]) -> Vec<T> {
    items.into_iter().zip(is_kept).filter(|it| *it.1).map(|it| it.0).collect()
}
