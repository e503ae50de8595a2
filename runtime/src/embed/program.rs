//! Callbacks in a Scheme program that is an executable of its own.

use std::process::exit;

use super::callback::guarded;
use super::evaluation::answer_for_rust;
use super::{Callback, Error, ErrorKind};
use crate::io::Notation;
use crate::machine::{Cx, Module, NATIVE_STACK, Stop};
use crate::program::{self, UNCAUGHT_STATUS};

/// Puts the procedure of a `define-rust` in its slot. If `make` panics, that is raised.
pub fn supply(
    module: &Module,
    cx: &mut Cx,
    slot: usize,
    name: &str,
    make: fn() -> Callback,
) -> Option<()> {
    match guarded(|| Ok(make())) {
        Ok(callback) => {
            let procedure = callback.into_procedure_of(cx, Some(name), Some(make));
            module.set::<false>(cx, slot, procedure);
            Some(())
        }
        Err(error) => {
            let payload = error.to_raise(cx, Some(name));
            cx.raise(payload)
        }
    }
}

/// As [`program::run_main`], for a program whose Rust procedures may call Scheme.
pub fn run_main_with_rust(module: &'static Module, notation: Notation, stack_budget: usize) -> ! {
    program::run_process(NATIVE_STACK, stack_budget, move |settings| {
        let cx = &mut Cx::new(settings);
        cx.notation = notation;
        program::become_the_process(cx);
        let instance = module.load(cx);
        let mut outcome = cx.run_instance(instance);
        while let Err(Stop::Asked(question)) = outcome {
            outcome = answer_for_rust(cx, question);
        }
        exit(program::conclude(cx, outcome))
    })
}

/// How a program ends, when a callback has ended its run with `error`.
pub(super) fn stop_for(error: &Error) -> Stop {
    if let ErrorKind::Exit(status) = error.kind() {
        return Stop::Exit(status);
    }
    eprintln!("error: {error}");
    Stop::Exit(UNCAUGHT_STATUS)
}
