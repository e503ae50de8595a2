//! The spelling of each name. A variable keeps its own unless that would hide something which its scope
//! refers to; then it gets a suffix, as in `t.1`.

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Tree;
use crate::core::{Constant, Var, Variable};

/// What a name may refer to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Referent {
    Variable(Variable),
    /// A keyword or a primitive.
    Builtin(&'static str),
}

struct Binding {
    name: Name,
    /// It hides another of its name where that one is needed.
    needs_suffix: bool,
}

/// Finds the variables that cannot keep their names, by following scopes as the text will have them.
#[derive(Default)]
pub(super) struct Names {
    bindings: Vec<Binding>,
    indices: FxHashMap<Referent, usize>,
    /// For each name, the local variables in scope that still bear it, innermost last.
    visible: FxHashMap<Name, Vec<usize>>,
    /// The first global or builtin to be given each name.
    outermost: FxHashMap<Name, usize>,
    /// The local variables in scope, innermost last.
    pub scope: Vec<usize>,
}

impl Names {
    fn index(&mut self, referent: Referent, name: Name) -> usize {
        *self.indices.entry(referent).or_insert_with(|| {
            self.bindings.push(Binding { name, needs_suffix: false });
            self.bindings.len() - 1
        })
    }

    /// Brings into scope variables that one form binds together, and so must tell apart.
    pub fn bind(&mut self, vars: impl IntoIterator<Item = Var>) {
        let mut seen = FxHashSet::default();
        for var in vars {
            let name = var.name.plain();
            let index = self.index(Referent::Variable(Variable::Local(var)), name);
            if seen.insert(name) {
                self.visible.entry(name).or_default().push(index);
                self.scope.push(index);
            } else {
                self.bindings[index].needs_suffix = true;
            }
        }
    }

    /// Ends the scope of all but the first `depth` variables.
    pub fn leave(&mut self, depth: usize) {
        for index in self.scope.drain(depth..).rev() {
            self.visible.entry(self.bindings[index].name).or_default().pop_if(|it| *it == index);
        }
    }

    pub fn refer(&mut self, referent: Referent, name: Name) -> Tree {
        let name = name.plain();
        let index = self.index(referent, name);
        if !matches!(referent, Referent::Variable(Variable::Local(_))) {
            let holder = self.outermost.entry(name).or_insert(index);
            if *holder != index {
                // A builtin has no definition to show a suffix in, so it takes the name over.
                let is_builtin = matches!(referent, Referent::Builtin(_));
                let loser = if is_builtin { std::mem::replace(holder, index) } else { index };
                self.bindings[loser].needs_suffix = true;
            }
        }
        if !self.bindings[index].needs_suffix {
            let visible = self.visible.entry(name).or_default();
            while let Some(hider) = visible.pop_if(|it| *it != index) {
                self.bindings[hider].needs_suffix = true;
            }
        }
        Tree::Name(index)
    }

    pub fn spellings(&self, cx: &mut Cx) -> Vec<Value> {
        let taken: FxHashSet<_> = self.bindings.iter().map(|binding| binding.name).collect();
        let mut last_suffix: FxHashMap<Name, usize> = FxHashMap::default();
        let spell = |binding: &Binding| {
            let mut name = binding.name;
            while binding.needs_suffix && taken.contains(&name) {
                let suffix = last_suffix.entry(binding.name).or_default();
                *suffix += 1;
                name = Name::new(&format!("{}.{suffix}", binding.name));
            }
            Constant::Symbol(name).to_value(cx)
        };
        self.bindings.iter().map(spell).collect()
    }
}
