//! Calls of primitives that are sure to fail. Code has one for nearly each check, so each kind of them
//! is spelled out once, in a cold function of its own.

use std::fmt::Write;

use cargo_scheme_expander::core::Prim;
use cargo_scheme_runtime::value::Type;
use rustc_hash::FxHashMap;

use super::Emitter;
use super::expression::entry;
use crate::generate::ir::{Atom, Entry};

/// A primitive, and those of its operands that are built into the function.
type Failure = (Prim, Vec<Option<Atom>>);

#[derive(Default)]
pub(super) struct Failures {
    all: Vec<(Failure, String)>,
    indices: FxHashMap<Failure, usize>,
    counts: FxHashMap<Prim, usize>,
}

impl Failures {
    /// The name of the function that makes `primitive` fail, and the operands that it must be given.
    pub fn function_for(&mut self, primitive: Prim, operands: &[Atom]) -> (String, Vec<Atom>) {
        // A constant index says which accessor it is, and so do the constants that come with that.
        let is_index = |(atom, kind): (&Atom, &Type)| {
            matches!(atom, Atom::Immediate(_)) && *kind == Type::FIXNUM
        };
        let is_accessor = operands.iter().zip(primitive.parameters).any(is_index);
        let fixed = Vec::from_iter(
            operands.iter().map(|&it| (is_accessor && it.var().is_none()).then_some(it)),
        );
        let given =
            operands.iter().zip(&fixed).filter(|it| it.1.is_none()).map(|it| *it.0).collect();
        let index = *self.indices.entry((primitive, fixed.clone())).or_insert_with(|| {
            // No name that is made from the program's ends in an underscore.
            let count = self.counts.entry(primitive).and_modify(|count| *count += 1).or_insert(1);
            let number = if *count > 1 { count.to_string() } else { String::new() };
            self.all.push(((primitive, fixed), format!("{}_fails{number}_", primitive.function)));
            self.all.len() - 1
        });
        (self.all[index].1.clone(), given)
    }
}

impl Emitter<'_> {
    pub(super) fn failure_functions(&self) -> String {
        let mut text = String::from("\n");
        for ((primitive, fixed), name) in &self.failures.all {
            let (mut parameters, mut operands) = (String::new(), Vec::new());
            for (index, atom) in fixed.iter().enumerate() {
                operands.push(atom.map_or(format!("a{index}"), |atom| self.constant(atom)));
                parameters.extend(atom.is_none().then(|| format!(", a{index}: Value")));
            }
            let call = entry(*primitive, Entry::Outline, operands);
            let _ = writeln!(
                text,
                "#[cold]\n#[inline(never)]\nfn {name}(cx: &mut Cx, site: u32{parameters}) -> Outcome {{\n    {call};\n    fail(cx, site)\n}}"
            );
        }
        text
    }
}
