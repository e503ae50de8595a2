//! The commands of the loop that bring in libraries: `,use` and `,reload`.

use std::path::Path;

use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Value;

use super::{Printed, Repl, Reply};
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::evaluate::Answerer;
use crate::expand::Namespace;
use crate::load::Replacement;
use crate::module::ExpandTime;
use crate::{dialect, source};

impl Repl {
    /// Imports the libraries that `file` declares, or if it is a program, what that imports.
    pub(super) fn use_file(&mut self, file: &Path) -> Result<Reply> {
        let (name, text) = self.evaluator.session.files.text(file)?;
        let mut source = source::read(name, &text, false)?;
        if !dialect::declares_module(&source) {
            source.forms.retain(|it| matches!(source::split(it), Some(("import" | "require", _))));
            return self.evaluate_each(&source.forms, Printed::None);
        }
        let names = self.evaluator.session.place_modules(file, true)?;
        self.change_libraries(|answerer, top_level| {
            let mut ids = Vec::new();
            for (name, span) in names {
                let library = answerer.loader().import(&name, span)?;
                answerer.expander().perform(&ExpandTime::Visit(library.id))?;
                top_level.import_all(&library);
                ids.push(library.id);
            }
            Ok(ids)
        })
    }

    /// Replaces the libraries that have changed. Those that had run, run again.
    pub(super) fn reload(&mut self) -> Result<Reply> {
        let replacements = self.evaluator.session.reload()?;
        let names = Vec::from_iter(replacements.iter().map(|it| it.new.name.written()));
        let reply = self.change_libraries(|answerer, top_level| {
            top_level.follow(replacements.iter().map(|it| (&*it.old, &*it.new)));
            answerer.replace_instances(&replacements)
        })?;
        match reply {
            Reply::Done if names.is_empty() => self.print("no library has changed\n"),
            Reply::Done => self.print(&format!("reloaded {}\n", names.join(", "))),
            failure => Ok(failure),
        }
    }

    /// Runs the units that `change` gives.
    fn change_libraries(
        &mut self,
        change: impl FnOnce(&mut Answerer, &Namespace) -> Result<Vec<UnitId>>,
    ) -> Result<Reply> {
        let outcome = self.evaluator.run(|answerer| {
            let top_level = answerer.namespace(Value::FALSE)?;
            let units = change(answerer, &top_level)?;
            Ok(answerer.run_code(units, Expr::UNSPECIFIED))
        })?;
        Ok(self.reply_to(outcome))
    }
}

impl Answerer<'_> {
    /// Gives the libraries that are to run again.
    fn replace_instances(&mut self, replacements: &[Replacement]) -> Result<Vec<UnitId>> {
        let (mut to_visit, mut to_run) = (Vec::new(), Vec::new());
        for Replacement { old, new } in replacements {
            let registry = &mut *self.registry;
            to_run.extend(registry.instances.cx.has_instance(old.id.instance()).then_some(new.id));
            if registry.visited.extract_if(|it| it.0 == old.id).count() > 0 {
                to_visit.push(new.id);
            }
            registry.opened.retain(|key, _| key.0 != old.id);
            registry.instances.replace(old, new);
        }
        for id in to_visit {
            self.expander().perform(&ExpandTime::Visit(id))?;
        }
        Ok(to_run)
    }
}
