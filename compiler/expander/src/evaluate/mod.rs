//! The expander at the service of running code: `eval`, `environment`, `load`, `dynamic-require`, and a
//! transformer's lookups.
//!
//! That code *asks*, and its run pauses. So the expander is never re-entered from below: it starts the
//! run, and answers in the same heap. A program that evaluates code is such a run from its first step.

mod answer;
mod dynamic;
mod environment;
mod namespaces;
mod question;
mod reflection;
mod repl;

use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::program;
use cargo_scheme_runtime::value::Value;

use crate::diagnostic::Result;
use crate::expand::{Context, Outcome, Registry, UnitBuilder};
use crate::interpret::{Compiled, Instances};
use crate::load::{Program, Session};
use crate::module::{Fingerprint, Policy};

pub(crate) use self::answer::{Answer, Answerer};
pub use self::repl::{Printed, Repl, Reply};

/// A heap in which code can be evaluated, and all that it takes to expand that.
pub(crate) struct Evaluator {
    pub session: Session,
    pub registry: Registry,
    /// The labels of all evaluated code belong to one unit.
    pub unit: UnitBuilder,
}

impl Evaluator {
    /// The units in `compiled` are not interpreted.
    pub fn new(
        session: Session,
        settings: Settings,
        notation: Notation,
        compiled: &'static [Compiled],
    ) -> Evaluator {
        let watchdog = session.watchdog.clone();
        let instances = Instances::new(settings, notation, compiled, watchdog.interrupt().clone());
        let unit = UnitBuilder::new(Fingerprint::of([&b"evaluated"[..], b"code", b""]).unit_id());
        Evaluator { session, registry: Registry::new(instances, watchdog), unit }
    }

    /// Runs `program` as the whole work of the process, and gives its exit status.
    /// The box keeps the heap in one place to the very end, where a profiler may look at it.
    pub fn run_main(mut self: Box<Self>, program: Program) -> Result<i32> {
        let main = program.main().id;
        self.show_paths();
        self.session.adopt(Rc::new(program))?;
        let mut answerer = self.answerer();
        let main = answerer.expander().instance_of(main);
        program::become_the_process(answerer.cx());
        let outcome = answerer.cx().run_instance(main);
        let outcome = answerer.carry_on(outcome);
        let status = program::conclude(self.cx(), outcome);
        // The process is about to end, which is quicker than freeing the heap.
        std::mem::forget(self);
        Ok(status)
    }

    /// Has errors name their files by paths from the current directory.
    fn show_paths(&mut self) {
        self.registry.instances.paths = self.session.files.shown_paths.clone();
    }

    /// Calls `procedure`, and answers what it asks.
    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Outcome {
        let outcome = self.cx().run(procedure, arguments);
        self.answerer().carry_on(outcome)
    }

    /// Runs the code that `expand` makes.
    fn run(&mut self, expand: impl FnOnce(&mut Answerer) -> Result<Answer>) -> Result<Outcome> {
        let Answer { callee, arguments } = self.answerer().aside(expand)?;
        Ok(self.call(callee, &arguments))
    }

    pub fn cx(&mut self) -> &mut Cx {
        &mut self.registry.instances.cx
    }

    pub fn answerer(&mut self) -> Answerer<'_> {
        let Evaluator { session, registry, unit } = self;
        Answerer { session, registry, unit, context: Context::top_level(Policy::STRICT) }
    }
}
