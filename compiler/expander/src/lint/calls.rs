//! Calls that must fail if they are reached.
//!
//! A variable is *known* if it is bound to a constant or a procedure, and nothing in the program
//! assigns it. A value that the code has tested is not held against it after that, since a macro
//! may well write `(if (pair? 5) (car 5) …)`.

use std::rc::Rc;

use cargo_scheme_runtime::primitives::Returns;
use cargo_scheme_runtime::syntax::{Label, Name, Span, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::probe::{Operand, Prober};
use crate::core::{Constant, Expr, Lambda, Prim, Statement, Var, Variable};
use crate::diagnostic::{Diagnostic, Lint};
use crate::load::Session;
use crate::module::{Meaning, Need, Unit};

/// The standard procedures that call a thunk in order to catch what it raises.
const CATCHERS: [&str; 3] = ["call-guarded", "with-exception-handler", "call-with-handlers"];

/// How long a chain of variables that stand for each other is followed.
const MOST_ALIASES: usize = 16;

pub(super) struct Checker<'p> {
    session: &'p Session,
    /// The definitions of the units that have been `indexed`.
    globals: FxHashMap<Label, &'p Expr>,
    indexed: FxHashSet<UnitId>,
    assigned_globals: FxHashSet<Label>,
    /// Evaluated code may assign whatever may be assigned.
    evaluates: bool,
    locals: FxHashMap<Var, &'p Expr>,
    /// What the current top-level form has tested so far.
    tested: FxHashSet<Subject>,
    prober: Prober,
    warnings: Vec<Diagnostic>,
}

#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Variable(Variable),
    Literal(Operand),
}

impl Subject {
    fn of(expr: &Expr) -> Option<Subject> {
        match expr {
            Expr::Reference(variable) => Some(Subject::Variable(*variable)),
            _ => Operand::of(expr).map(Subject::Literal),
        }
    }
}

impl<'p> Checker<'p> {
    pub fn new(session: &'p Session, units: &'p [Rc<Unit>]) -> Checker<'p> {
        let mut checker = Checker {
            session,
            globals: FxHashMap::default(),
            indexed: FxHashSet::default(),
            assigned_globals: FxHashSet::default(),
            evaluates: units.iter().any(|it| !it.is_standard && it.evaluation.need != Need::None),
            locals: FxHashMap::default(),
            tested: FxHashSet::default(),
            prober: Prober::new(),
            warnings: Vec::new(),
        };
        units.iter().filter(|unit| !unit.is_standard).for_each(|unit| checker.index(unit));
        checker
    }

    fn index(&mut self, unit: &'p Unit) {
        self.indexed.insert(unit.id);
        self.globals
            .extend(unit.code.body.iter().filter_map(|(label, value)| Some(((*label)?, value))));
        for code in code_of(unit) {
            code.walk(&mut |expr| {
                // A variable is assigned to itself to say that others may assign it.
                if let Expr::Assign(variable @ Variable::Global(label), value) = expr
                    && (self.evaluates
                        || !matches!(**value, Expr::Reference(it) if it == *variable))
                {
                    self.assigned_globals.insert(*label);
                }
            });
        }
    }

    pub fn check(&mut self, unit: &'p Unit) -> Vec<Diagnostic> {
        self.prober.use_notation(unit.notation);
        for code in code_of(unit) {
            (self.locals, self.tested) = Default::default();
            self.find_locals(code);
            self.visit(code, false);
        }
        std::mem::take(&mut self.warnings)
    }

    fn find_locals(&mut self, code: &'p Expr) {
        // A binding is met before any assignment in its scope.
        code.walk(&mut |expr| match expr {
            Expr::Block(statements, _) => statements.iter().for_each(|statement| match statement {
                Statement::Run(_) => {}
                Statement::Let(var, value) => self.locals.extend([(*var, value)]),
                Statement::Letrec(all) => {
                    self.locals.extend(all.iter().map(|(var, it)| (*var, it)))
                }
            }),
            Expr::Assign(Variable::Local(var), _) => _ = self.locals.remove(var),
            _ => {}
        });
    }

    /// `is_test` if the value of `expr` decides a branch.
    fn visit(&mut self, expr: &'p Expr, is_test: bool) {
        match expr {
            Expr::If(test, then, otherwise) => {
                self.visit(test, true);
                let truth = match **test {
                    Expr::Constant(Constant::Immediate(value)) => Some(value != Value::FALSE),
                    _ => None,
                };
                for (branch, is_dead) in [(then, Some(false)), (otherwise, Some(true))] {
                    if truth != is_dead {
                        self.visit(branch, is_test);
                    }
                }
            }
            Expr::Reference(variable) if is_test => {
                self.tested.insert(Subject::Variable(*variable));
                // `or` and `cond` keep the value of a test in a variable.
                if let Variable::Local(var) = variable {
                    match self.locals.get(var) {
                        Some(Expr::Call(_, operands, _)) => self.note_tested(operands),
                        Some(&value) => self.note_tested(std::slice::from_ref(value)),
                        None => {}
                    }
                }
            }
            Expr::Call(callee, operands, site) => {
                if let Some(site) = site {
                    self.check_call(callee, operands, site.span);
                }
                self.visit(callee, false);
                let catches =
                    self.standard_name(callee).is_some_and(|it| CATCHERS.contains(&it.as_str()));
                for operand in operands.iter().filter(|it| !(catches && is_lone_call(it))) {
                    self.visit(operand, false);
                }
                if is_test || matches!(**callee, Expr::Primitive(it) if it.returns == Returns::Bool)
                {
                    self.note_tested(operands);
                }
            }
            Expr::Block(_, result) => {
                expr.for_each_child(|child| {
                    self.visit(child, is_test && std::ptr::eq(child, &**result))
                });
            }
            _ => expr.for_each_child(|child| self.visit(child, false)),
        }
    }

    fn note_tested(&mut self, operands: &[Expr]) {
        self.tested.extend(operands.iter().filter_map(Subject::of));
    }

    /// The constant or procedure that `expr` is, if that is known.
    fn known(&mut self, mut expr: &'p Expr) -> Option<&'p Expr> {
        for _ in 0..MOST_ALIASES {
            expr = match expr {
                Expr::Lambda(_) | Expr::Primitive(_) => return Some(expr),
                _ if Subject::of(expr).is_none_or(|it| self.tested.contains(&it)) => return None,
                Expr::Reference(Variable::Local(var)) => self.locals.get(var)?,
                Expr::Reference(Variable::Global(label)) => self.definition(*label)?,
                _ => return Some(expr),
            };
        }
        None
    }

    fn definition(&mut self, label: Label) -> Option<&'p Expr> {
        if !self.indexed.contains(&label.unit) {
            self.index(self.session.units.get(label.unit)?);
        }
        self.globals.get(&label).copied().filter(|_| !self.assigned_globals.contains(&label))
    }

    fn check_call(&mut self, callee: &'p Expr, operands: &'p [Expr], span: Span) {
        let (Some(value), count) = (self.known(callee), operands.len()) else { return };
        let reason = match value {
            Expr::Lambda(lambda) if lambda.clauses.iter().any(|it| it.accepts(count)) => return,
            Expr::Lambda(lambda) => wrong_count(counts_of(lambda), count),
            // Only the expansions of standard forms call these.
            Expr::Primitive(it) if it.name.starts_with('%') => return,
            Expr::Primitive(it) if it.for_count(count).is_none() => {
                wrong_count(vec![counts_of_primitive(*it)], count)
            }
            Expr::Primitive(it) => {
                let operands = operands.iter().map(|it| Operand::of(self.known(it)?)).collect();
                let Some(reason) = self.prober.refusal(*it, operands) else { return };
                reason
            }
            _ => {
                let Some(operand) = Operand::of(value) else { return };
                format!("{} is not a procedure", self.prober.show(&operand))
            }
        };
        if !self.session.is_own(span.file) {
            return;
        }
        let message = match self.name_of(callee) {
            Some(name) => format!("this call of `{name}` must fail"),
            None => "this call must fail".into(),
        };
        let mut warning = Diagnostic::warning(Lint::FailingCall, message, span).label(reason);
        if let Expr::Constant(_) = callee {
            warning = warning.help("to write a list as data, quote it");
        }
        self.warnings.push(*warning.related(self.origin(callee), "defined here"));
    }

    /// Where the user's variable that `expr` reads is defined.
    fn origin(&self, expr: &Expr) -> Option<Span> {
        let Expr::Reference(Variable::Global(label)) = expr else { return None };
        let origins = &self.session.units.get(label.unit)?.interface.origins;
        let span = origins.iter().find(|origin| origin.0 == label.index)?.1;
        // The opening parenthesis alone, since a definition may be long.
        Some(Span { length: 1, ..span })
    }

    fn name_of(&self, expr: &Expr) -> Option<Name> {
        match expr {
            Expr::Primitive(it) => Some(Name::new(it.name.trim_start_matches("r6rs:"))),
            Expr::Reference(Variable::Local(var)) => Some(var.name),
            Expr::Reference(Variable::Global(label)) => match self.session.units.meaning(*label)? {
                Meaning::Variable(name) => Some(*name),
                _ => None,
            },
            _ => None,
        }
    }

    fn standard_name(&self, expr: &Expr) -> Option<Name> {
        match expr {
            Expr::Reference(Variable::Global(label))
                if self.session.units.get(label.unit)?.is_standard =>
            {
                self.name_of(expr)
            }
            _ => None,
        }
    }
}

/// The forms of a unit's body, and its transformers.
fn code_of(unit: &Unit) -> impl Iterator<Item = &Expr> {
    let transformers = unit.interface.meanings.iter().filter_map(|(_, meaning)| match meaning {
        Meaning::Transformer(code) if !unit.is_standard => Some(code),
        _ => None,
    });
    unit.code.body.iter().map(|(_, code)| code).chain(transformers)
}

/// Whether `expr` is a thunk that only makes a call. If that must fail, and the thunk is given to
/// a catcher, failing is what it is for.
fn is_lone_call(expr: &Expr) -> bool {
    let Expr::Lambda(lambda) = expr else { return false };
    matches!(&lambda.clauses[..], [only] if only.accepts(0) && matches!(only.body, Expr::Call(..)))
}

/// The least and the most arguments that something takes.
type Counts = (usize, usize);

fn counts_of(lambda: &Lambda) -> Vec<Counts> {
    let counts = lambda.clauses.iter().map(|it| (it.required.len(), it.rest.is_some()));
    counts.map(|(least, has_rest)| (least, if has_rest { usize::MAX } else { least })).collect()
}

fn counts_of_primitive(it: Prim) -> Counts {
    (it.required, if it.has_rest { usize::MAX } else { it.required + it.optional })
}

fn wrong_count(mut counts: Vec<Counts>, given: usize) -> String {
    counts.sort();
    counts.dedup_by(|next, range| {
        let joins = next.0 <= range.1.saturating_add(1);
        range.1 = if joins { range.1.max(next.1) } else { range.1 };
        joins
    });
    let word = |&(least, most): &Counts| match most {
        usize::MAX => format!("at least {least}"),
        _ if most == least => least.to_string(),
        _ if most == least + 1 => format!("{least} or {most}"),
        _ => format!("{least} to {most}"),
    };
    let words: Vec<_> = counts.iter().map(word).collect();
    match counts[..] {
        [] => "it has no clauses".into(),
        [(1, 1 | usize::MAX)] => format!("it takes {} argument, but gets {given}", words[0]),
        _ => format!("it takes {} arguments, but gets {given}", words.join(" or ")),
    }
}
