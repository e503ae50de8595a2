//! The names of one body, and the rules for giving them a meaning.
//!
//! Where a policy lets the top level give a name a second meaning, each form has the meaning in
//! force where it stands. The first pass keeps a history, which the second plays again.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Rib, Syntax, Wrap};
use rustc_hash::FxHashSet;

use super::name_of;

#[derive(Default)]
pub(super) struct Scope {
    pub rib: Rc<Rib>,
    /// The imports that a definition here may not hide.
    pub protected: Option<Rc<Rib>>,
    pub redefines: bool,
    /// The variables that were defined here, as opposed to imported.
    pub variables: FxHashSet<Label>,
    /// Each alias that follows its target, with that target.
    aliases: Vec<(Syntax, Syntax)>,
    history: Vec<Change>,
}

struct Change {
    /// The first form that has the new meaning.
    position: usize,
    identifier: Syntax,
    old: Label,
    new: Label,
}

impl Scope {
    /// The top level of a module.
    pub fn outermost(protected: Option<Rc<Rib>>, redefines: bool) -> Scope {
        Scope { protected, redefines, ..Scope::default() }
    }

    /// The meaning that this scope itself gives to `identifier`.
    pub fn get(&self, identifier: &Syntax) -> Option<Label> {
        self.rib.get(name_of(identifier), &identifier.wrap)
    }

    /// Binds `identifier`, and its aliases. The forms before `position` keep the meaning `old`.
    pub fn bind(&mut self, identifier: &Syntax, new: Label, old: Option<Label>, position: usize) {
        // What a macro introduces is a new name, so no earlier form meant anything else by it.
        let old = old.filter(|_| identifier.wrap.has_marks_of(&Wrap::default()));
        self.aliases.retain(|(alias, _)| !alias.binds(identifier));
        let mut pending = vec![identifier.clone()];
        while let Some(identifier) = pending.pop() {
            let replaced = self.rib.bind(name_of(&identifier), &identifier.wrap, new);
            let aliases = self.aliases.iter().filter(|(_, target)| target.binds(&identifier));
            pending.extend(aliases.map(|(alias, _)| alias.clone()));
            if let Some(old) = replaced.or(old).filter(|&old| old != new && self.redefines) {
                self.history.push(Change { position, identifier, old, new });
            }
        }
    }

    /// From now on, whatever binds `target` here binds `alias` too.
    pub fn track(&mut self, alias: &Syntax, target: &Syntax) {
        // Following the last link of a chain keeps the links from ever forming a cycle.
        let further = self.aliases.iter().find(|(other, _)| other.binds(target));
        let target = further.map_or(target, |(_, further)| further).clone();
        if !alias.binds(&target) {
            self.aliases.push((alias.clone(), target));
        }
    }

    /// Gives each name its first meaning again, and gives what makes the changes up to a position.
    pub fn rewind(self) -> impl FnMut(usize) {
        let set = move |change: &Change, label| {
            self.rib.bind(name_of(&change.identifier), &change.identifier.wrap, label);
        };
        self.history.iter().rev().for_each(|change| set(change, change.old));
        let mut changes = self.history.into_iter().peekable();
        move |position| {
            while let Some(change) = changes.next_if(|change| change.position <= position) {
                set(&change, change.new);
            }
        }
    }
}
