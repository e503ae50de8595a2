//! Chez Scheme lets a program say how `equal?` compares the records of a type.
//!
//! ```scheme
//! (record-type-equal-procedure (record-type-descriptor point) same-place?)
//! ```
//!
//! But `equal?` is a primitive, and cannot call a procedure. Few programs need it to, so only in those
//! are it and its kin replaced, by their namesakes in a library.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, wire};

use super::Session;
use crate::core::{Expr, Variable};
use crate::expand::primitive_of;
use crate::module::{LibraryName, Unit};

const LIBRARY: &[&str] = &["cargo-scheme", "chez", "equality"];

impl Session {
    fn equality_library(&self) -> Option<Rc<Unit>> {
        self.units.get(LibraryName::new(LIBRARY).unit_id()).cloned()
    }

    /// Notes whether `unit` has such records.
    pub(super) fn look_for_record_equality(&mut self, unit: &Unit) {
        let id = LibraryName::new(LIBRARY).unit_id();
        self.compares_records |= !unit.is_standard && unit.code.invokes.contains(&id);
    }

    /// Makes the replacements in a whole program, whose `units` each come after their imports.
    pub(super) fn apply_record_equality(&mut self, units: &mut [Rc<Unit>]) {
        units.iter().for_each(|unit| self.look_for_record_equality(unit));
        let Some(library) = self.equality_library().filter(|_| self.compares_records) else {
            return;
        };
        units.sort_by_key(|unit| !unit.is_standard);
        for unit in units.iter_mut().filter(|unit| !unit.is_standard) {
            let mut copy: Unit = wire::decode(&wire::encode(&**unit)).expect("it was just encoded");
            copy.code.body.iter_mut().for_each(|(_, code)| self.replace_equality(code));
            if !copy.code.invokes.contains(&library.id) {
                copy.code.invokes.insert(0, library.id);
            }
            copy.imports.push((library.name.clone(), library.fingerprint));
            *unit = Rc::new(copy.sealed());
        }
    }

    /// The same for evaluated `code`, from the first that has such records.
    pub(crate) fn replace_equality(&mut self, code: &mut Expr) {
        let Some(library) = self.equality_library() else { return };
        code.for_each_variable(|it| {
            self.compares_records |=
                matches!(it, Variable::Global(label) if label.unit == library.id);
        });
        let chez = self.units.get(LibraryName::new(&["chezscheme"]).unit_id());
        let Some(chez) = chez.filter(|_| self.compares_records) else { return };
        let exports = library.interface.exports.iter();
        let pairs = exports.filter_map(|&(name, new)| Some((chez.export(name.as_str())?, new)));
        replace(code, &Vec::from_iter(pairs));
    }
}

fn replace(code: &mut Expr, pairs: &[(Label, Label)]) {
    let is_it = |old: Label| match &*code {
        Expr::Primitive(it) => primitive_of(old).is_some_and(|old| old.name == it.name),
        Expr::Reference(variable) => *variable == Variable::Global(old),
        _ => false,
    };
    match pairs.iter().find(|pair| is_it(pair.0)) {
        Some(&(_, new)) => *code = Expr::Reference(Variable::Global(new)),
        None => code.for_each_child_mut(|child| replace(child, pairs)),
    }
}
