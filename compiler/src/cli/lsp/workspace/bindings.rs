//! Bindings across analyses. A label holds only within one, so a binding is known by where it is defined.

use cargo_scheme_expander::analysis::{Analysis, Detail};
use cargo_scheme_expander::{Occurrence, Role};
use cargo_scheme_runtime::syntax::{Label, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Workspace;
use super::text::{Text, parts_of};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binding {
    /// By its first definition. A macro may make several names at one place.
    Defined(Span, Name),
    BuiltIn(Label),
}

/// An analysis, with the definitions of its labels.
pub struct Bindings {
    /// The file that it was made for.
    pub file: Name,
    pub analysis: Analysis,
    /// Each in order.
    definitions: FxHashMap<Label, Vec<Occurrence>>,
}

/// For sorting.
pub fn place(span: Span) -> (Name, u32, u32) {
    (span.file, span.line, span.column)
}

impl Bindings {
    pub fn definitions(&self, label: Label) -> &[Occurrence] {
        self.definitions.get(&label).map_or(&[], Vec::as_slice)
    }

    /// A name that a script uses and never defines has a label, but no binding.
    pub fn of(&self, label: Label) -> Option<Binding> {
        let defined = self.definitions(label).first().map(|it| Binding::Defined(it.span, it.name));
        defined.or_else(|| self.analysis.built_in(label).map(|_| Binding::BuiltIn(label)))
    }
}

impl Workspace<'_> {
    pub fn bindings(&self, file: Name) -> Bindings {
        let analysis = self.analyse(file, Detail::Bindings);
        let mut definitions = FxHashMap::<_, Vec<_>>::default();
        for definition in analysis.occurrences().filter(|it| it.role == Role::Definition) {
            definitions.entry(definition.label).or_default().push(*definition);
        }
        definitions.values_mut().for_each(|all| all.sort_by_key(|it| place(it.span)));
        for (label, original) in analysis.synonyms() {
            definitions.insert(*label, definitions.get(original).cloned().unwrap_or_default());
        }
        Bindings { file, analysis, definitions }
    }

    /// What the identifier at `offset` stands for: an occurrence for each binding, the likeliest first.
    pub fn occurrences_at(
        &self,
        bindings: &Bindings,
        text: &Text,
        offset: usize,
    ) -> Vec<(Binding, Occurrence)> {
        let Some((_, span)) = text.identifier_at(offset) else { return Vec::new() };
        let near = bindings.analysis.occurrences().filter(|it| {
            it.span == span || (it.span.file == span.file && matches!(it.role, Role::Renaming(_)))
        });
        let here = self.written(near).into_iter().filter(|it| it.span == span);
        let mut found: Vec<_> = here.filter_map(|it| Some((bindings.of(it.label)?, it))).collect();
        // The first pass over a body may take a name for an import that a later definition hides.
        let rank = |(binding, it): &(Binding, Occurrence)| {
            (it.role == Role::Mention, matches!(binding, Binding::BuiltIn(_)))
        };
        let best = found.iter().map(rank).min();
        found.retain(|it| Some(rank(it)) == best);
        found.sort_by_key(|(_, it)| it.label);
        let mut seen = FxHashSet::default();
        found.retain(|(binding, _)| seen.insert(*binding));
        found
    }

    /// Those of `occurrences` that are spelled out in the text. A renaming brings its new name along, as a
    /// renaming to itself.
    pub fn written<'o>(
        &self,
        occurrences: impl Iterator<Item = &'o Occurrence>,
    ) -> Vec<Occurrence> {
        let mut written = Vec::new();
        for &it in occurrences {
            let Some(text) = self.text(it.span.file).filter(|text| text.spells(it.span, it.name))
            else {
                continue;
            };
            written.push(it);
            if let Role::Renaming(name) = it.role
                && let Some(renaming) = text.forms_around(text.bytes(it.span).start).get(1)
            {
                let spans = parts_of(renaming).into_iter().filter_map(|part| part.span);
                let new = spans.rev().find(|&span| span != it.span && text.spells(span, name));
                written.extend(new.map(|span| Occurrence { span, name, ..it }));
            }
        }
        written
    }
}

/// The analyses of all the files that may hold a binding.
pub struct Search<'w> {
    workspace: &'w Workspace<'w>,
    pub found: Vec<Bindings>,
    /// The files that those are of, or lead to.
    covered: FxHashSet<Name>,
}

impl<'w> Search<'w> {
    /// `first` has an `occurrence` of it. Only the files that hold one of its names are expanded.
    pub fn new(
        workspace: &'w Workspace,
        first: Bindings,
        binding: Binding,
        occurrence: &Occurrence,
    ) -> Search<'w> {
        let mut search = Search { workspace, found: Vec::new(), covered: FxHashSet::default() };
        search.add(first);
        let (mut names, mut next) = (FxHashSet::default(), 0);
        while let Some(bindings) = search.found.get(next).filter(|_| occurrence.label.is_top_level)
        {
            let own =
                bindings.analysis.occurrences().filter(|it| bindings.of(it.label) == Some(binding));
            let spellings = own.flat_map(|it| match it.role {
                Role::Renaming(name) => [it.name, name],
                _ => [it.name; 2],
            });
            let new: Vec<_> = spellings.filter(|&name| names.insert(name)).collect();
            // After `drop-prefix`, a file need hold none of them.
            let texts =
                new.iter().map(|name| name.as_str()).chain((next == 0).then_some("drop-prefix"));
            texts.for_each(|text| search.widen(text));
            next += 1;
        }
        search
    }

    /// Adds the files that hold `text`.
    pub fn widen(&mut self, text: &str) {
        for file in self.workspace.survey(self.found[0].file).holding(text) {
            if !self.covered.contains(&file) && !self.workspace.is_cancelled() {
                self.add(self.workspace.bindings(file));
            }
        }
    }

    fn add(&mut self, bindings: Bindings) {
        self.covered.extend(bindings.analysis.links().map(|link| link.file).chain([bindings.file]));
        self.found.push(bindings);
    }

    /// The written occurrences of `binding`, module by module. A module may come more than once.
    pub fn occurrences(&self, binding: Binding) -> Vec<Vec<Occurrence>> {
        let modules = self.found.iter().flat_map(|bindings| {
            let is_own = move |it: &&Occurrence| bindings.of(it.label) == Some(binding);
            bindings.analysis.modules().map(move |all| self.workspace.written(all.filter(is_own)))
        });
        let mut modules: Vec<_> = modules.filter(|it| !it.is_empty()).collect();
        // Where a template has been filled, its output says better what a name in it means.
        let mentions = modules.iter().flatten().filter(|it| it.role == Role::Mention);
        let mut unfilled: FxHashSet<_> = mentions.map(|it| it.span).collect();
        for it in self.found.iter().flat_map(|it| it.analysis.occurrences()) {
            if it.role != Role::Mention {
                unfilled.remove(&it.span);
            }
        }
        for module in &mut modules {
            module.retain(|it| it.role != Role::Mention || unfilled.contains(&it.span));
        }
        modules
    }
}
