//! The units of a crate, as a thread has decoded them. That is most of the work of starting to evaluate,
//! and no evaluation changes a unit, so all the `Scheme`s of a thread share them.

use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;

use super::{CompiledLibraries, on_deep_stack};
use crate::dialect;
use crate::expand::Units;
use crate::load::Program;

thread_local! {
    static DECODED: RefCell<Vec<Decoded>> = const { RefCell::new(Vec::new()) };
}

struct Decoded {
    libraries: &'static CompiledLibraries,
    own: Option<Rc<Program>>,
    /// Those that have been imported so far.
    standard: Units,
}

impl Drop for Decoded {
    fn drop(&mut self) {
        on_deep_stack(|| self.own = None);
    }
}

/// As its thread ends, there is nowhere to keep anything.
fn with<T>(libraries: &'static CompiledLibraries, work: impl Fn(&mut Decoded) -> T) -> T {
    let new = || Decoded { libraries, own: None, standard: Units::new(dialect::keywords()) };
    let shared = DECODED.try_with(|all| {
        let all = &mut *all.borrow_mut();
        let index =
            all.iter().position(|it| ptr::eq(it.libraries, libraries)).unwrap_or_else(|| {
                all.push(new());
                all.len() - 1
            });
        work(&mut all[index])
    });
    shared.unwrap_or_else(|_| work(&mut new()))
}

pub(super) fn standard_units(libraries: &'static CompiledLibraries) -> Units {
    with(libraries, |it| it.standard.clone())
}

/// Keeps the standard ones among `units` for the next `Scheme`.
pub(super) fn keep_standard(libraries: &'static CompiledLibraries, units: &Units) {
    with(libraries, |it| {
        units
            .all()
            .filter(|unit| unit.is_standard)
            .for_each(|unit| _ = it.standard.add(Rc::clone(unit)));
    });
}

/// The crate's own libraries. It must run on a deep stack.
pub(super) fn own_units(libraries: &'static CompiledLibraries) -> Rc<Program> {
    with(libraries, |it| {
        let decode = || Program::decode(libraries.image.program).expect("the compiler encoded it");
        let program = it.own.take().unwrap_or_else(|| Rc::new(decode()));
        // `module->namespace` is the exception: it defines names in the scope of a module.
        let is_constant = program.units.iter().all(|unit| unit.evaluation.inside.is_none());
        it.own = is_constant.then(|| Rc::clone(&program));
        program
    })
}
