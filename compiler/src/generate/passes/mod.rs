//! The passes over the intermediate representation. They make every decision about the code, and
//! leave the emitter only to print it.

mod apart;
mod arguments;
mod boxing;
mod forms;
mod forwarding;
mod guesses;
mod leaves;
mod locations;
mod packing;
mod polls;
mod prefixes;
mod reachability;
mod restarts;
mod sharing;
mod split;
mod types;

use super::ir::{self, Function, Invariants, Module};
use super::mode::Mode;

pub(crate) use self::reachability::Wanted;

/// What the passes are told.
pub(crate) struct Options<'a> {
    pub mode: Mode,
    /// Whether the program may set a timer.
    pub has_timer: bool,
    /// What other units use of this one.
    pub roots: &'a [Wanted],
}

struct Pass {
    name: &'static str,
    run: fn(&mut Module, &Options),
    /// Whether a quick build has it too.
    is_essential: bool,
    establish: fn(&mut Invariants),
}

const fn essential(name: &'static str, run: fn(&mut Module, &Options)) -> Pass {
    Pass { name, run, is_essential: true, establish: |_| () }
}

const fn optimising(name: &'static str, run: fn(&mut Module, &Options)) -> Pass {
    Pass { is_essential: false, ..essential(name, run) }
}

const PASSES: &[Pass] = &[
    essential("lower", reachability::mark),
    essential("leaves", leaves::find),
    essential("locations", locations::promote),
    essential("polls", polls::place),
    optimising("guesses", guesses::make),
    essential("types", types::infer),
    essential("forms", forms::choose),
    essential("packing", packing::pack),
    optimising("restarts", restarts::add),
    Pass {
        establish: |it| (it.is_split, it.has_checkpoints) = (true, true),
        ..essential("split", split::split)
    },
    optimising("prefixes", prefixes::introduce),
    Pass {
        establish: |it| it.has_checkpoints = false,
        ..optimising("specialise", types::specialise)
    },
    essential("sharing", sharing::share),
    Pass { establish: |it| it.is_boxed = true, ..essential("boxing", boxing::insert) },
    Pass { establish: |it| it.fits_registers = true, ..essential("arguments", arguments::assign) },
    essential("forwarding", forwarding::forward),
    optimising("apart", apart::keep_apart),
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    PASSES.iter().map(|pass| pass.name)
}

/// Runs all the passes, or those up to the one called `last`. The compiler's own tests are built with
/// debug assertions, and so verify the module after each.
pub(crate) fn run(module: &mut Module, options: &Options, last: Option<&str>) {
    let mut invariants = Invariants::default();
    for pass in PASSES.iter().filter(|it| it.is_essential || options.mode == Mode::Optimised) {
        (pass.run)(module, options);
        (pass.establish)(&mut invariants);
        if cfg!(debug_assertions)
            && let Err(fault) = ir::verify(module, invariants)
        {
            panic!("after the pass `{}`: {fault}", pass.name);
        }
        if last == Some(pass.name) {
            break;
        }
    }
}

/// The functions that a pass must work on.
fn needed(functions: &mut [Function]) -> impl Iterator<Item = &mut Function> {
    functions.iter_mut().filter(|function| function.is_needed)
}
