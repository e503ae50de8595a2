//! The names of one body, and the rules for giving them a meaning.
//!
//! Where a policy lets the top level give a name a second meaning, each form has the meaning in
//! force where it stands. The first pass keeps a history, which the second plays again.
//!
//! Where templates are frozen, they too keep the meanings of the place where they stand. So there no
//! rib ever changes a meaning: each import adds a rib, which only the later forms get.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, Wrap};
use rustc_hash::FxHashSet;

use super::name_of;
use crate::module::Policy;

#[derive(Default)]
pub(super) struct Scope {
    pub rib: Rc<Rib>,
    /// The imports that a definition here may not hide.
    pub protected: Option<Rc<Rib>>,
    pub redefines: bool,
    pub separates_levels: bool,
    /// If templates are frozen, the ribs that have been added.
    added: Option<Vec<Rc<Rib>>>,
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
    pub fn outermost(imports: &Rc<Rib>, policy: Policy) -> Scope {
        Scope {
            protected: (!policy.shadows_imports).then(|| Rc::clone(imports)),
            redefines: policy.redefines,
            separates_levels: policy.separates_levels,
            added: policy.freezes_templates.then(Vec::new),
            ..Scope::default()
        }
    }

    /// The part of its rib that serves `phase`.
    fn level(&self, phase: u32) -> Rc<Rib> {
        if self.separates_levels { self.rib.at_phase(phase) } else { Rc::clone(&self.rib) }
    }

    /// All that it binds for the run in the context `wrap`, sorted.
    pub fn bindings(&self, wrap: &Wrap) -> Vec<(Name, Label)> {
        self.level(0).bindings(wrap)
    }

    /// The meaning that this scope's own definitions give to `identifier` at `phase`.
    pub fn get(&self, identifier: &Syntax, phase: u32) -> Option<Label> {
        self.level(phase).get(name_of(identifier), &identifier.wrap)
    }

    pub fn add(&mut self, rib: Rc<Rib>) {
        self.added.get_or_insert_default().push(rib);
    }

    pub fn additions(&self) -> usize {
        self.added.as_ref().map_or(0, Vec::len)
    }

    fn added_since(&self, wrap: Wrap, known: usize, phase: u32) -> Wrap {
        self.added.iter().flatten().skip(known).fold(wrap, |wrap, rib| wrap.with_rib_at(rib, phase))
    }

    /// A form of `phase` with the ribs that were added after the first `known`.
    pub fn catch_up(&self, form: &Syntax, known: usize, phase: u32) -> Syntax {
        form.with_wrap(self.added_since(form.wrap.clone(), known, phase))
    }

    /// What goes around all that a macro introduces here at `phase`.
    pub fn context(&self, phase: u32) -> Wrap {
        let phase = if self.separates_levels { phase } else { 0 };
        self.added_since(Wrap::default().with_rib_at(&self.rib, phase), 0, phase)
    }

    /// Binds `identifier` where levels are separate. Its first definition also serves the forms
    /// before it, but for those that follow an import of the name.
    pub fn bind_at(&mut self, identifier: &Syntax, label: Label, phase: u32) {
        let (name, wrap) = (name_of(identifier), &identifier.wrap);
        if self.added.is_none() {
            self.level(phase).bind(name, wrap, label);
            return;
        }
        let first = self.get(identifier, phase).unwrap_or_else(|| {
            self.rib.at_phase(phase).bind(name, wrap, label);
            label
        });
        if first != label || self.added.iter().flatten().any(|rib| rib.has(name, wrap)) {
            let rib = Rc::new(Rib::default());
            rib.at_phase(phase).bind(name, wrap, label);
            self.add(rib);
        }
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

    pub fn is_alias(&self, identifier: &Syntax) -> bool {
        self.aliases.iter().any(|(alias, _)| alias.binds(identifier))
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
    pub fn rewind(&mut self) -> impl FnMut(usize) + use<> {
        let rib = Rc::clone(&self.rib);
        let set = move |change: &Change, label| {
            rib.bind(name_of(&change.identifier), &change.identifier.wrap, label);
        };
        self.history.iter().rev().for_each(|change| set(change, change.old));
        let mut changes = std::mem::take(&mut self.history).into_iter().peekable();
        move |position| {
            while let Some(change) = changes.next_if(|change| change.position <= position) {
                set(&change, change.new);
            }
        }
    }
}
