//! What the closures of one `lambda` share.
//!
//! A closure captures its *template* and then its free variables. A template is a vector: the
//! procedure's name, its arity, its [`Function`], then its constants and the templates of its inner procedures.

use std::cell::OnceCell;

use cargo_scheme_runtime::generated::captured;
use cargo_scheme_runtime::machine::{Charge, Code, Cx, Replica, SiteId};
use cargo_scheme_runtime::value::{Value, Vector};

use super::Interrupt;
use super::activation::enter;
use super::instruction::{Address, Instruction};
use super::liveness::Liveness;

/// The code of every interpreted closure. Its name is in its template.
pub(super) static CODE: Code = Code { name: "", any: enter, ..Code::NONE };

/// Where in a template these are.
pub(super) const NAME: usize = 0;
pub(super) const ARITY: usize = 1;
pub(super) const FUNCTION: usize = 2;

pub(super) struct Function {
    /// How many arguments the code at address 0 takes, if that is one number.
    pub arity: Option<u32>,
    pub registers: usize,
    /// How many variables its closures capture.
    pub captured: usize,
    pub code: Vec<Instruction>,
    /// One for each instruction.
    pub sites: Vec<SiteId>,
    pub clauses: Vec<Entry>,
    pub liveness: OnceCell<Liveness>,
    /// Whether it is part of a standard library, where no thread is pre-empted.
    pub is_standard: bool,
    pub interrupt: Interrupt,
    charge: Charge,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub required: usize,
    pub has_rest: bool,
    pub start: Address,
}

impl Entry {
    /// How many registers are in use as it starts.
    pub fn live(&self) -> usize {
        1 + self.required + usize::from(self.has_rest)
    }
}

impl Function {
    /// One with no clauses yet.
    pub fn new(is_standard: bool, interrupt: Interrupt) -> Function {
        let (arity, registers, captured, code, sites, clauses, liveness, charge) =
            Default::default();
        Function {
            arity,
            registers,
            captured,
            code,
            sites,
            clauses,
            liveness,
            is_standard,
            interrupt,
            charge,
        }
    }

    pub fn into_value(mut self, cx: &mut Cx) -> Value {
        self.charge = cx.charge(size_of::<Function>() + size_of_val(&self.code[..]));
        cx.allow_copies::<Function>(|_, object| object.as_foreign().map(Function::replica));
        cx.new_foreign(self)
    }

    /// The code holds no value that is on the heap, so a worker can run a copy of it.
    fn replica(&self) -> Replica {
        let Function { arity, registers, captured, is_standard, .. } = *self;
        let (code, sites, clauses) = (self.code.clone(), self.sites.clone(), self.clauses.clone());
        Box::new(move |cx| {
            if !code.iter().filter_map(Instruction::root).all(|root| cx.knows_root(root)) {
                return cx.fail("a procedure uses a variable that is newer than this worker", &[]);
            }
            let (code, sites, clauses) = (code.clone(), sites.clone(), clauses.clone());
            let empty = Function::new(is_standard, cx.state::<Interrupt>().clone());
            Some(
                Function { arity, registers, captured, code, sites, clauses, ..empty }
                    .into_value(cx),
            )
        })
    }

    /// That of an interpreted closure. Like any value, it is good until the stack has unwound.
    #[inline(always)]
    pub fn of<'a>(procedure: Value) -> Option<&'a Function> {
        procedure.as_closure().filter(|closure| std::ptr::eq(closure.code(), &CODE))?;
        template(procedure)?.get(FUNCTION)?.as_foreign()
    }

    #[inline(always)]
    pub fn clause_for(&self, count: usize) -> Option<&Entry> {
        self.clauses.iter().find(|it| count == it.required || (it.has_rest && count > it.required))
    }

    /// Readies `registers`, which have `count` arguments after the closure, for the clause that takes
    /// so many. Gives where that starts, unless there is none or the registers are too few.
    #[inline(always)]
    pub fn accept(&self, cx: &mut Cx, registers: &mut [Value], count: u32) -> Option<Address> {
        if registers.len() < self.registers {
            None
        } else if self.arity == Some(count) {
            Some(0)
        } else {
            self.choose_clause(cx, registers, count as usize)
        }
    }

    #[inline(never)]
    fn choose_clause(&self, cx: &mut Cx, registers: &mut [Value], count: usize) -> Option<Address> {
        let clause = self.clause_for(count)?;
        if clause.has_rest {
            registers[1 + clause.required] = cx.list(&registers[1 + clause.required..1 + count]);
        }
        Some(clause.start)
    }
}

#[inline(always)]
pub(super) fn template(closure: Value) -> Option<Vector> {
    captured(closure, 0).as_vector()
}
