//! The names of one body, and the rules for giving them a meaning.
//!
//! Where a policy lets the top level give a name a second meaning, each form has the meaning in
//! force where it stands. The first pass keeps a history, which the second plays again.
//!
//! Where templates are frozen, they too keep the meanings of the place where they stand. So there no
//! rib ever changes a meaning: each import adds a rib, which only the later forms get.

use std::cell::RefCell;
use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expand::name_of;
use crate::module::{Policy, Redefinition};

#[derive(Default)]
pub(crate) struct Scope {
    pub rib: Rc<Rib>,
    /// The imports that a definition here may not hide.
    pub protected: Option<Rc<Rib>>,
    pub redefines: bool,
    pub separates_levels: bool,
    /// If templates are frozen, the ribs that have been added.
    added: Option<Vec<Rc<Rib>>>,
    /// The names that those bind.
    added_names: FxHashSet<Name>,
    /// The contexts that have been asked for, so that each added rib is put on them only once.
    contexts: RefCell<Vec<Context>>,
    /// Where its own labels were defined, if none may be defined again.
    pub definitions: FxHashMap<Label, Span>,
    /// The variables that were defined here, as opposed to imported.
    pub variables: FxHashSet<Label>,
    /// Each alias that follows its target, with that target, under the names of both.
    aliases: FxHashMap<Name, Vec<(Syntax, Syntax)>>,
    history: Vec<Change>,
}

struct Context {
    phase: u32,
    inside: Wrap,
    whole: Wrap,
    /// How many of the added ribs it has.
    known: usize,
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
            protected: (policy.redefinition == Redefinition::Never).then(|| Rc::clone(imports)),
            redefines: policy.redefinition == Redefinition::OfAll,
            separates_levels: policy.phases.are_declared(),
            added: policy.freezes_templates.then(Vec::new),
            ..Scope::default()
        }
    }

    /// The part of its rib that serves `phase`.
    pub fn level(&self, phase: u32) -> Rc<Rib> {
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

    /// Adds `rib`, which binds `names`, for the forms that follow.
    pub fn add(&mut self, rib: Rc<Rib>, names: impl IntoIterator<Item = Name>) {
        self.added_names.extend(names);
        self.added.get_or_insert_default().push(rib);
    }

    pub fn additions(&self) -> usize {
        self.added.as_ref().map_or(0, Vec::len)
    }

    fn added_since(&self, wrap: Wrap, known: usize, phase: u32) -> Wrap {
        let added = self.added.as_deref().unwrap_or_default();
        added.iter().skip(known).fold(wrap, |wrap, rib| wrap.with_rib_at(rib, phase))
    }

    /// A form of `phase` with the ribs that were added after the first `known`.
    pub fn catch_up(&self, form: &Syntax, known: usize, phase: u32) -> Syntax {
        form.with_wrap(self.added_since(form.wrap.clone(), known, phase))
    }

    /// What goes around all that a macro introduces here at `phase`.
    pub fn context(&self, phase: u32) -> Wrap {
        self.context_around(&Wrap::default(), phase)
    }

    /// The same, around `inside`.
    pub fn context_around(&self, inside: &Wrap, phase: u32) -> Wrap {
        let phase = if self.separates_levels { phase } else { 0 };
        let first = || inside.with_rib_at(&self.rib, phase);
        if self.additions() == 0 {
            return first();
        }
        let mut contexts = self.contexts.borrow_mut();
        let place = contexts.iter().position(|it| it.phase == phase && it.inside.is(inside));
        let earlier = place.map(|index| contexts.swap_remove(index));
        let (whole, known) = earlier.map_or_else(|| (first(), 0), |it| (it.whole, it.known));
        let (whole, known) = (self.added_since(whole, known, phase), self.additions());
        contexts.push(Context { phase, inside: inside.clone(), whole: whole.clone(), known });
        whole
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
        let is_added = || self.added.iter().flatten().rev().any(|rib| rib.has(name, wrap));
        if first != label || (self.added_names.contains(&name) && is_added()) {
            let rib = Rc::new(Rib::default());
            rib.at_phase(phase).bind(name, wrap, label);
            self.add(rib, [name]);
        }
    }

    /// Binds `identifier`, and its aliases. The forms before `position` keep the meaning `old`.
    pub fn bind(&mut self, identifier: &Syntax, new: Label, old: Option<Label>, position: usize) {
        // What a macro introduces is a new name, so no earlier form meant anything else by it.
        let old = old.filter(|_| identifier.wrap.has_marks_of(&Wrap::default()));
        if let Some(target) = self.target_of(identifier).map(name_of) {
            for name in [name_of(identifier), target] {
                self.aliases.entry(name).or_default().retain(|(alias, _)| !alias.binds(identifier));
            }
        }
        let mut pending = vec![identifier.clone()];
        while let Some(identifier) = pending.pop() {
            let replaced = self.rib.bind(name_of(&identifier), &identifier.wrap, new);
            let aliases = self.links(&identifier).filter(|(_, target)| target.binds(&identifier));
            pending.extend(aliases.map(|(alias, _)| alias.clone()));
            if let Some(old) = replaced.or(old).filter(|&old| old != new && self.redefines) {
                self.history.push(Change { position, identifier, old, new });
            }
        }
    }

    pub fn is_alias(&self, identifier: &Syntax) -> bool {
        self.target_of(identifier).is_some()
    }

    fn target_of(&self, identifier: &Syntax) -> Option<&Syntax> {
        self.links(identifier).find(|(alias, _)| alias.binds(identifier)).map(|(_, target)| target)
    }

    /// The aliases that have the name of `identifier`, or whose targets have.
    fn links(&self, identifier: &Syntax) -> std::slice::Iter<'_, (Syntax, Syntax)> {
        self.aliases.get(&name_of(identifier)).map(|links| links.iter()).unwrap_or_default()
    }

    /// From now on, whatever binds `target` here binds `alias` too.
    pub fn track(&mut self, alias: &Syntax, target: &Syntax) {
        // Following the last link of a chain keeps the links from ever forming a cycle.
        let target = self.target_of(target).unwrap_or(target).clone();
        if !alias.binds(&target) {
            for name in FxHashSet::from_iter([name_of(alias), name_of(&target)]) {
                self.aliases.entry(name).or_default().push((alias.clone(), target.clone()));
            }
        }
    }

    /// How many times a name has been given another meaning.
    pub fn changes(&self) -> usize {
        self.history.len()
    }

    /// Takes back all but the first `count` of those.
    pub fn undo_changes(&mut self, count: usize) {
        for Change { identifier, old, .. } in self.history.drain(count..).rev() {
            self.rib.bind(name_of(&identifier), &identifier.wrap, old);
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
