//! The way back from a line of a generated crate to the Scheme that it was made from, for the profiler.

use cargo_scheme_expander::core::{Expr, Site, Statement, Var};
use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::emit::{Emitted, Line, Waits};
use super::ir::{Function, Module};
use super::optimise::Optimised;

/// A procedure or a loop, as the source has it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Written {
    /// By the user, who may have given it a name.
    At(Span, Option<Name>),
    /// In a standard library.
    BuiltIn(Name),
    /// The forms of the unit itself.
    TopLevel,
}

/// What a line is part of.
pub struct Origin {
    /// Innermost first: the loops, which may have been inlined from anywhere, and the procedure. Code that
    /// several procedures share has none.
    pub enclosing: Vec<Written>,
    /// That of the call which it makes.
    pub site: Option<Site>,
    pub waits: Waits,
}

pub struct Origins {
    lines: Vec<Option<Line>>,
    sites: Vec<Site>,
    functions: Vec<Option<Written>>,
    loops: FxHashMap<Var, Written>,
}

impl Origins {
    pub(super) fn new(
        code: &Optimised,
        module: &Module,
        text: Emitted,
        is_standard: bool,
    ) -> Origins {
        let written = |(index, function): (usize, &Function)| {
            let clause = function.owner.unwrap_or(index);
            (!function.is_shared).then(|| match module.functions[clause].path.first() {
                _ if module.procedures[module.body].clauses[0].function == clause => {
                    Written::TopLevel
                }
                Some(&name) if is_standard => Written::BuiltIn(name),
                _ => users_procedure(module, clause),
            })
        };
        Origins {
            lines: text.lines,
            sites: text.sites,
            functions: module.functions.iter().enumerate().map(written).collect(),
            loops: local_procedures(code),
        }
    }

    /// Lines are counted from 1.
    pub fn of_line(&self, number: u32) -> Option<Origin> {
        let line = self.lines.get(number.checked_sub(1)? as usize)?.as_ref()?;
        let loops = line.loops.iter().rev().filter_map(|label| self.loops.get(label).copied());
        let enclosing = loops.chain(self.functions[line.function]).collect();
        Some(Origin { enclosing, site: line.site, waits: line.waits })
    }

    /// So are sites.
    pub fn site(&self, number: u32) -> Option<Site> {
        self.sites.get(number.checked_sub(1)? as usize).copied()
    }
}

/// A copy of a standard procedure, such as `map`, counts as the one that it has been inlined in.
fn users_procedure(module: &Module, clause: usize) -> Written {
    let Function { span, path, .. } = &module.functions[clause];
    if let Some(span) = *span {
        return Written::At(span, path.last().copied());
    }
    let outer = &path[..path.len().saturating_sub(1)];
    let is_outer = |it: &Function| it.owner.is_none() && it.path == outer;
    let enclosing = module.functions[..clause].iter().rposition(is_outer);
    enclosing.map_or(Written::TopLevel, |it| users_procedure(module, it))
}

/// Those of the user's, by their variables. If one becomes a loop, that is its label.
fn local_procedures(code: &Optimised) -> FxHashMap<Var, Written> {
    let mut found = FxHashMap::default();
    let mut note = |expr: &Expr| {
        let Expr::Block(statements, _) = expr else { return };
        for statement in statements {
            let Statement::Letrec(bindings) = statement else { continue };
            for (var, value) in bindings {
                let Expr::Lambda(lambda) = value else { continue };
                found.extend(lambda.span.map(|span| (*var, Written::At(span, lambda.name))));
            }
        }
    };
    code.body.iter().for_each(|(_, value)| value.walk(&mut note));
    found
}
