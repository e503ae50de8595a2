//! Running code while a module is expanded: its own, and that of its imports.

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::io::port;
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::machine::Stop;
use cargo_scheme_runtime::syntax::{self, Label, Name, Syntax, UnitId};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashSet;

use super::binding::Macro;
use super::body::Body;
use super::implicit::is_language;
use super::{Expander, Outcome};
use crate::core::definedness::Definition;
use crate::core::{Expr, Statement, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Watch;
use crate::module::{ExpandTime, Meaning, Phases, Unit};
use crate::source::show;

/// What a message calls the form that code ran for.
fn what_ran(form: &Syntax) -> String {
    form.as_identifier().map_or("this form".into(), |name| format!("`{name}`"))
}

impl Expander<'_> {
    /// Makes the definitions that `form` stands for one phase up, and at once. At a unit's top level
    /// they are kept, to be made again for each importer.
    pub fn define_one_phase_up(&mut self, body: &mut Body, form: &Syntax) -> Result<()> {
        let forms = self.one_phase_up(form, |this, form| {
            let outer = body.start_meta();
            let scanned = this.nested_scan(body, vec![form.clone()]);
            let forms = body.finish_meta(outer);
            let definitions =
                scanned.and_then(|()| this.expand_forms(forms, false, &mut |_| {}))?;
            Ok(this.check_globals(definitions, &body.hidden_imports, true))
        })?;
        let code = Definition::sequence(forms);
        let outcome = self.nested(form.span, |this| this.evaluate(&code, form));
        self.unit.recovery.lacks_definitions |= self.unit.recovery.is_on && outcome.is_err();
        outcome?;
        self.unit.expand_time.extend(body.is_top.then_some(ExpandTime::Run(code)));
        Ok(())
    }

    /// Runs `code`, after the libraries whose variables it uses. Errors point at `form`. The value is
    /// good until more code runs.
    pub fn evaluate(&mut self, code: &Expr, form: &Syntax) -> Result<Value> {
        if self.unit.recovery.has_spoilt(code) {
            return Err(self.error(form, "this code has an error").echo());
        }
        self.evaluate_earlier_definitions(code, form)?;
        self.evaluate_after(self.units_used_by(code), code, form)
    }

    fn evaluate_after(&mut self, units: Vec<UnitId>, code: &Expr, form: &Syntax) -> Result<Value> {
        let code = self.after_units(units, code.clone());
        let thunk = self.registry.instances.procedure(&[], &code);
        self.call(thunk, &[], form)
    }

    /// `code`, after code that runs `units`.
    pub fn after_units(&mut self, units: Vec<UnitId>, code: Expr) -> Expr {
        let invoke =
            |unit| Expr::primitive("%invoke", vec![Expr::immediate(self.instance_of(unit))], None);
        Expr::block(units.into_iter().map(invoke).map(Statement::Run).collect(), code)
    }

    /// The name of the instance that code made now has of `unit`.
    pub fn instance_of(&mut self, unit: UnitId) -> Value {
        let units = self.loader.units();
        self.registry.instances.instantiate(unit, &|id| units.get(id).cloned())
    }

    /// Calls a procedure for `form`, and answers what it asks.
    pub fn call(&mut self, procedure: Value, arguments: &[Value], form: &Syntax) -> Result<Value> {
        // A running program may take its time, in its transformers too.
        let watch = (!self.registry.instances.is_run).then(|| self.registry.watchdog.watch());
        let outcome = self.registry.instances.cx.run(procedure, arguments);
        let outcome = self.loader.answer(self.registry, self.unit, &self.context, outcome);
        if watch.is_some_and(Watch::has_expired) {
            return Err(self.timed_out(&what_ran(form)));
        }
        let is_expected = self.unit.recovery.lacks_definitions;
        self.returned(outcome, form).map_err(|error| if is_expected { error.echo() } else { error })
    }

    /// The value of expand-time code that ran for `form`; what it raised is an error in the source.
    fn returned(&mut self, outcome: Outcome, form: &Syntax) -> Result<Value> {
        let cx = &mut self.registry.instances.cx;
        let uncaught = match outcome {
            Ok(value) => return Ok(value),
            Err(Stop::Uncaught(uncaught)) => uncaught,
            Err(Stop::Exit(_)) => return Err(self.error(form, "expand-time code called `exit`")),
            Err(Stop::Asked(_) | Stop::Escaped) => {
                return Err(self.error(form, "expand-time code has left the expansion"));
            }
        };
        // Output that cannot be written is no reason to hide the error.
        let _ = port::flush_all(cx);
        let mut message = printer::describe(cx, uncaught.payload);
        let undefined = Standard::Undefined.find(cx, uncaught.payload).and_then(|_| {
            let name = Standard::Irritants.field(cx, uncaught.payload, 0)?.items().next()?;
            Some(Name::new(name.as_symbol()?.name()))
        });
        if let Some(error) = undefined.and_then(|name| self.still_unbound(Some(name))) {
            return Err(error);
        }
        let cx = &mut self.registry.instances.cx;
        let Some(violation) = Standard::Syntax.find(cx, uncaught.payload) else {
            let what = what_ran(form);
            let error =
                Diagnostic::new(format!("while expanding {what}: {message}"), self.context.span);
            return Err(uncaught.backtrace.iter().take(1).fold(error, |error, (site, _)| {
                error.help(format!("it was raised at {}", site.position))
            }));
        };
        let culprits = [violation.get(1).filter(|subform| subform.is_true()), violation.get(0)];
        let culprits: Vec<_> =
            culprits.into_iter().flatten().filter_map(|it| syntax::from_datum(it).ok()).collect();
        let is_sentence = self.context.policy.ends_messages_with_forms && culprits.len() == 1;
        for (index, culprit) in culprits.iter().map(show).enumerate() {
            message += &match index {
                0 if is_sentence => format!(" {culprit}"),
                0 => format!(": `{culprit}`"),
                _ => format!(" in `{culprit}`"),
            };
        }
        Err(Diagnostic::new(
            message,
            culprits.iter().find_map(|culprit| culprit.span).or(self.context.span),
        ))
    }

    /// The other units whose run-time variables `code` uses, in the order of their first use.
    pub fn units_used_by(&self, code: &Expr) -> Vec<UnitId> {
        let (mut units, mut seen) = (Vec::new(), FxHashSet::default());
        code.for_each_variable(|variable| {
            if let Variable::Global(label) = variable
                && let Some(Meaning::Variable(_)) = self.units().meaning(label)
                && seen.insert(label.unit)
            {
                units.push(label.unit);
            }
        });
        units
    }

    pub fn perform(&mut self, step: &ExpandTime) -> Result<()> {
        let at = Syntax::list(Vec::new(), self.context.span);
        match step {
            ExpandTime::Run(code) => self.evaluate(code, &at).map(drop),
            ExpandTime::Invoke(unit) => {
                self.evaluate_after(vec![*unit], &Expr::UNSPECIFIED, &at).map(drop)
            }
            ExpandTime::Define(label) => self.binding(*label, &at).map(drop),
            ExpandTime::Property(key, code) => self.set_property(*key, code, &at).map(drop),
            ExpandTime::Visit(id) => {
                let Some(unit) = self.units().get(*id).cloned() else { return Ok(()) };
                let (instances, phases) = (&self.registry.instances, unit.interface.phases);
                let own = if phases == Phases::Isolated { instances.level } else { 0 };
                self.visit(&unit, own.max(instances.level_for_syntax(phases.are_declared())))
            }
        }
    }

    fn visit(&mut self, unit: &Unit, level: u32) -> Result<()> {
        let tier = self.at_level(level, |this| this.registry.instances.tier_of(unit));
        if !self.registry.visited.insert((unit.id, tier)) {
            return Ok(());
        }
        self.registry.implicit.note_visit(unit);
        if let Some(libraries) = &unit.interface.standard_visits {
            return libraries.iter().try_for_each(|&id| self.perform(&ExpandTime::Visit(id)));
        }
        self.at_level(level, |this| {
            this.registry.instances.add_expand_time_variables(unit);
            unit.interface.expand_time.iter().try_for_each(|step| this.perform(step))
        })
    }

    /// The standard libraries that a visit of `unit` comes down to visiting, if it does no more.
    /// So no module has to walk a long chain of imports for nothing.
    pub fn standard_visits(&self, unit: &Unit) -> Option<Vec<UnitId>> {
        let mut libraries = Vec::new();
        for step in &self.unit.expand_time {
            let ExpandTime::Visit(id) = step else { return None };
            let import = self.units().get(*id)?;
            let own = [*id];
            let more = if import.is_standard {
                &own[..]
            } else {
                import.interface.standard_visits.as_ref()?
            };
            for &library in more {
                libraries.extend(Some(library).filter(|it| !libraries.contains(it)));
            }
        }
        (!unit.is_standard && !is_language(unit)).then_some(libraries)
    }

    fn at_level<T>(&mut self, level: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.registry.instances.level, level);
        let result = work(self);
        self.registry.instances.level = outer;
        result
    }

    /// The transformer of an imported macro, if the phase or the namespace that uses it has instances
    /// of its own.
    pub fn further_macro(&mut self, label: Label, keyword: &Syntax) -> Result<Option<Macro>> {
        let Some(owner) = self.units().get(label.unit).filter(|it| !it.is_standard).cloned() else {
            return Ok(None);
        };
        let (instances, phases) = (&self.registry.instances, owner.interface.phases);
        let lowest = instances.level_for_syntax(phases.are_declared());
        let level = if phases == Phases::Isolated {
            instances.level.max(lowest + self.context.phase)
        } else {
            lowest
        };
        let tier = self.at_level(level, |this| this.registry.instances.tier_of(&owner));
        let is_further = level > lowest || !tier.is_of_the_program();
        let Some(Meaning::Transformer(code)) =
            is_further.then(|| owner.meaning(label.index)).flatten()
        else {
            return Ok(None);
        };
        self.visit(&owner, level)?;
        if !self.registry.further_macros.contains_key(&(label, tier)) {
            let transformer =
                self.at_level(level, |this| this.evaluate_transformer(code, keyword))?;
            self.registry.further_macros.insert((label, tier), transformer);
        }
        Ok(self.registry.further_macros.get(&(label, tier)).cloned())
    }
}
