//! Callbacks in a Scheme program that is an executable of its own.

use std::process::exit;

use super::callback::{condition_for, guarded};
use super::{Callback, ErrorKind, Scheme};
use crate::io::Notation;
use crate::machine::{self, Cx, Module, NATIVE_STACK, Settings, Stop, UNCAUGHT_STATUS};

use crate::value::Value;

impl Module {
    /// Puts the procedure of a `define-rust` in its slot. If `make` panics, that is raised.
    pub fn supply(
        &self,
        cx: &mut Cx,
        slot: usize,
        name: &str,
        make: fn() -> Callback,
    ) -> Option<()> {
        match guarded(|| Ok(make())) {
            Ok(callback) => {
                let procedure = callback.into_procedure(cx, name);
                self.set::<false>(cx, slot, procedure);
                Some(())
            }
            Err(error) => {
                let payload = condition_for(cx, Some(name), &error);
                cx.raise(payload)
            }
        }
    }
}

/// As [`machine::run_main`], for a program whose Rust procedures may call Scheme.
pub fn run_main_with_rust(module: &'static Module, notation: Notation, stack_budget: usize) -> ! {
    machine::run_process(NATIVE_STACK, stack_budget, move |settings| {
        let mut scheme = Scheme::around(Cx::new(settings));
        scheme.cx.notation = notation;
        scheme.cx.terminate_on_signals();
        let instance = module.load(&mut scheme.cx);
        let mut outcome = scheme.cx.run_instance(instance);
        while let Err(Stop::Asked(question)) = outcome {
            outcome = answer(&mut scheme, question);
        }
        exit(machine::conclude(&mut scheme.cx, outcome))
    })
}

/// Calls the callback that `cx` has paused for, and goes on with its run. For those who own no [`Scheme`].
pub fn answer_callback(cx: &mut Cx, question: Value) -> Result<Value, Stop> {
    let mut scheme = Scheme::around(std::mem::replace(cx, Cx::new(Settings::default())));
    let outcome = answer(&mut scheme, question);
    *cx = scheme.cx;
    outcome
}

fn answer(scheme: &mut Scheme, question: Value) -> Result<Value, Stop> {
    scheme.call_back(question).unwrap_or_else(|error| match error.kind() {
        ErrorKind::Exit(status) => Err(Stop::Exit(status)),
        _ => {
            eprintln!("error: {error}");
            Err(Stop::Exit(UNCAUGHT_STATUS))
        }
    })
}
