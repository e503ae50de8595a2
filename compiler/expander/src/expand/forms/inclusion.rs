//! Modules that are abstractions over syntax: Ganz's `module` and `include-module`.
//!
//! One with import identifiers is kept as syntax, and is expanded at each inclusion, into the body
//! there. One without is expanded where it is declared, and is then a module like any other.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax};

use super::Use;
use crate::diagnostic::Result;
use crate::dialect::{self, ganz};
use crate::expand::binding::{Binding, Hidden};
use crate::expand::body::Body;
use crate::expand::{Expander, name_of};
use crate::module::{
    Import, ImportSet, Imported, Interface, LibraryName, Meaning, Origin, Template,
};

pub(super) fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let module = ganz::module(&usage.operands, usage.span)?;
    let mut imports = module.imports.clone();
    for form in &module.inclusions {
        let mut set = ganz::include_set(form)?.set;
        let context = set.origin().context(&usage.head);
        if let Some(template) = expander.template(set.origin())? {
            imports.extend(
                renamed_imports(&mut set, &template)
                    .into_iter()
                    .map(|name| context.with_name(name)),
            );
        }
    }
    if let Some(index) = (0..imports.len())
        .find(|&index| imports[..index].iter().any(|it| it.binds(&imports[index])))
    {
        return Err(expander
            .error(&imports[index], format!("`{}` is imported twice", name_of(&imports[index]))));
    }

    let template =
        Template { keyword: usage.head.clone(), operands: usage.operands.clone(), imports };
    if let Some(name) = module.name.as_ref().filter(|_| !template.imports.is_empty()) {
        return expander.bind_module(body, name, Interface::Template(template));
    }
    let exports = expander.instantiate(body, &template, &template.imports)?;
    expander.offer(body, module.name.as_ref(), &usage.head, exports)
}

pub(super) fn include_module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [spec] = &usage.operands[..] else { return Err(usage.malformed()) };
    let mut import = dialect::body_import(spec, expander.policy)?;
    let context = import.set.origin().context(&usage.head);
    let exports = match expander.template(import.set.origin())? {
        None => expander.exports_of(&import, &visible_module(&context))?,
        Some(template) => {
            let arguments: Vec<_> = renamed_imports(&mut import.set, &template)
                .into_iter()
                .map(|it| context.with_name(it))
                .collect();
            let marks = context.wrap.only_marks();
            let export = |(export, label): (Syntax, Label)| Imported {
                name: name_of(&export),
                marks: marks.clone(),
                label,
            };
            expander.instantiate(body, &template, &arguments)?.into_iter().map(export).collect()
        }
    };
    expander.declare_imports(body, import.set.select(exports)?, &context)
}

/// A module's body sees no outer binding but the names of modules. This is `name` with those.
fn visible_module(name: &Syntax) -> Syntax {
    let rib = Rc::new(Rib::default());
    let outer = name.wrap.labels(name_of(name)).find(|&label| label != Hidden::NotImported.label());
    let bare = name.with_wrap(name.wrap.only_marks());
    outer.map_or(bare.clone(), |label| {
        rib.bind(name_of(name), &bare.wrap, label);
        bare.in_scope(&rib)
    })
}

/// The names at the inclusion of a template's import identifiers. Their pairs leave the set.
fn renamed_imports(set: &mut ImportSet, template: &Template) -> Vec<Name> {
    let Some(inner) = set.inner_mut() else {
        return template.imports.iter().map(name_of).collect();
    };
    let before = renamed_imports(inner, template);
    let mut after = before.clone();
    if let ImportSet::Rename(_, pairs) = set {
        pairs.retain(|(old, new)| {
            let index = before.iter().position(|&name| name == name_of(old));
            index.map(|index| after[index] = *new).is_none()
        });
    }
    after
}

impl Expander<'_, '_, '_> {
    /// The module with import identifiers that `origin` names, if it names such a one.
    fn template(&mut self, origin: &Origin) -> Result<Option<Template>> {
        let (library, span) = match origin {
            Origin::Library(name, _, form) => (name.clone(), form.as_ref().and_then(|it| it.span)),
            Origin::Module(name) => match self.lookup(&visible_module(name))? {
                Some(Binding::Module(interface)) => return Ok(interface.as_template().cloned()),
                Some(_) => return Ok(None),
                None => (LibraryName(vec![name_of(name)]), name.span),
            },
        };
        let unit = self.job.import(&library, span.or(self.span))?;
        let Some(Meaning::Module(interface)) =
            unit.template.and_then(|label| unit.meaning(label.index))
        else {
            return Ok(None);
        };
        self.note_import(&unit, &[0])?;
        Ok(interface.as_template().cloned())
    }

    /// Scans a template's forms into `body`, with each import identifier bound as its argument is.
    /// Gives its exports.
    fn instantiate(
        &mut self,
        body: &mut Body,
        template: &Template,
        arguments: &[Syntax],
    ) -> Result<Vec<(Syntax, Label)>> {
        let outside = Rc::new(Rib::default());
        outside.bind_all_others(&template.keyword.wrap, Hidden::NotImported.label());
        for language in Import::all(ganz::LANGUAGE) {
            for Imported { name, marks, label } in self.exports_of(&language, &template.keyword)? {
                outside.bind(name, &marks, label);
            }
        }
        for (import, argument) in template.imports.iter().zip(arguments) {
            let (Some(_), Some(label)) = (self.lookup(argument)?, argument.resolve()) else {
                let message =
                    format!("the module imports `{}`, which is not bound here", name_of(argument));
                return Err(self.error(argument, message));
            };
            outside.bind(name_of(import), &import.wrap, label);
        }

        let module = ganz::module(&template.operands, template.keyword.span)?;
        let forms: Vec<_> = module
            .inclusions
            .iter()
            .chain(module.forms)
            .map(|form| form.in_scope(&outside))
            .collect();
        let scope = self.scan_module(body, &forms)?;
        if let Some(twice) = template.imports.iter().find(|it| scope.get(it, self.phase).is_some())
        {
            return Err(self.error(
                twice,
                format!("`{}` is imported, and bound again in the module", name_of(twice)),
            ));
        }
        let mut exports =
            self.module_exports(&scope, module.exports.iter().map(|export| &export.0))?;
        let public: Vec<Label> = exports.iter().map(|export| export.1).collect();
        for ((_, label), (_, indirect)) in exports.iter_mut().zip(&module.exports) {
            let Some(indirect) = indirect else { continue };
            let listed = self.module_exports(&scope, indirect.iter())?;
            let is_private =
                |label| !public.contains(&label) && listed.iter().all(|it| it.1 != label);
            let fence = Rc::new(
                scope
                    .rib
                    .relabelled(|label| is_private(label).then_some(Hidden::NotExported.label())),
            );
            *label = self.fenced_macro(*label, fence, body.is_top);
        }
        Ok(exports)
    }
}
