//! The back half of the compiler: from units to Rust, as the crates of a program or as modules of
//! someone else's crate. All of it must run in [`cargo_scheme_expander::with_deep_stack`].
//!
//! Each unit goes through `optimise`, `lower`, `passes` and `emit`, and none of those knows of a
//! later one. The last three share `ir`.

// The stages, in order.
mod optimise;

mod lower;

mod passes;

pub(crate) mod emit;

// Only the command makes whole crates.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod crates;
mod demand;
mod ir;
mod mode;
mod modules;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod origins;
mod parts;
mod provisions;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod stages;

use std::rc::Rc;

use cargo_scheme_expander::Unit;
use cargo_scheme_expander::core::Variable;
use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Value;
#[cfg(feature = "cli")]
pub use crates::{Crate, Whole, crates};
#[cfg(feature = "cli")]
pub use emit::Waits;
pub use mode::Mode;
#[cfg(feature = "cli")]
pub use mode::Purpose;
pub(crate) use modules::{Evaluated, Module, modules};
#[cfg(feature = "cli")]
pub use origins::{Origins, Written};
use rustc_hash::FxHashSet;
#[cfg(feature = "cli")]
pub use stages::{after_stage, stage_names};

use self::emit::names::snake_case;
use self::emit::{Dependency, Emitted, ItemNames, Plan, Role};
use self::lower::Linkage;
use self::optimise::{Budget, Facts, Optimised};
use self::passes::Wanted;
use self::provisions::Provisions;
use crate::extensions::Extension;

/// A unit, taken as far as its importers need it.
struct Prepared {
    unit: Rc<Unit>,
    mode: Mode,
    code: Optimised,
    linkage: Linkage,
    names: ItemNames,
    /// The units whose crates it needs. The first `imports` run before it, in that order.
    needs: Vec<UnitId>,
    imports: usize,
    /// The top-level procedures that its code must have.
    wanted: Vec<Wanted>,
    /// The extension that it links.
    extension: Option<Extension>,
}

/// The units that run with `roots`, each after those that it needs, as in `units`.
fn prepare_all(units: &[Rc<Unit>], roots: &[UnitId], mode: Mode) -> Vec<Prepared> {
    let mut facts = Facts::default();
    let invoked = reachable(roots, units.iter().map(|unit| (unit.id, unit.dependencies())));
    let invoked = units.iter().filter(|unit| invoked.contains(&unit.id));
    let mut prepared: Vec<_> = invoked.map(|unit| prepare(unit, units, mode, &mut facts)).collect();
    // Inlining may have taken all that was wanted from a standard library.
    let needed = reachable(roots, prepared.iter().map(|it| (it.unit.id, it.needs.iter().copied())));
    prepared.retain(|it| needed.contains(&it.unit.id));
    prepared
}

/// The units that `roots` lead to. Each comes with those that it needs, which come before it.
fn reachable(
    roots: &[UnitId],
    units: impl DoubleEndedIterator<Item = (UnitId, impl Iterator<Item = UnitId>)>,
) -> FxHashSet<UnitId> {
    let mut reached = FxHashSet::from_iter(roots.iter().copied());
    for (id, needs) in units.rev() {
        if reached.contains(&id) {
            reached.extend(needs.chain([id]));
        }
    }
    reached
}

fn crate_name(unit: &Unit) -> String {
    snake_case(&unit.name.to_string())
}

fn prepare(unit: &Rc<Unit>, units: &[Rc<Unit>], mode: Mode, facts: &mut Facts) -> Prepared {
    let mode = if unit.is_standard { Mode::Optimised } else { mode };
    let code = optimise::optimise(
        unit,
        facts,
        if mode == Mode::Quick { Budget::SMALL } else { Budget::LARGE },
    );
    let has_effects = |id: &UnitId| units.iter().any(|it| it.id == *id && !it.is_standard);
    let mut needs: Vec<UnitId> = unit.code.invokes.iter().copied().filter(has_effects).collect();
    for (_, value) in &code.body {
        value.for_each_variable(|variable| match variable {
            Variable::Global(label) if label.unit != unit.id && !needs.contains(&label.unit) => {
                needs.push(label.unit)
            }
            _ => {}
        });
    }
    // Whatever else it refers to has been run by an import, or will be by its own code.
    let is_import = |id: &UnitId| !has_effects(id) || unit.code.invokes.contains(id);
    needs.extend(unit.code.links.iter().filter(|id| !needs.contains(id)).collect::<Vec<_>>());
    needs.sort_by_key(|id| !is_import(id));
    let imports = needs.iter().take_while(|id| is_import(id)).count();
    let linkage = Linkage::new(&code);
    Prepared {
        unit: Rc::clone(unit),
        mode,
        code,
        names: ItemNames::of_top_level(&linkage),
        linkage,
        needs,
        imports,
        wanted: Vec::new(),
        extension: Extension::of(unit),
    }
}

impl Prepared {
    /// Lowers it, and runs the passes up to `last`. `others` has the units that it needs.
    fn compile(
        &self,
        others: &[&Prepared],
        provisions: Provisions,
        last: Option<&str>,
    ) -> ir::Module {
        let linkage_of = |id| &others.iter().find(|it| it.unit.id == id).unwrap_or(&self).linkage;
        let mut module =
            lower::lower(self.unit.id, &self.code, &linkage_of, provisions.ports_call_back);
        passes::run(
            &mut module,
            &passes::Options {
                mode: self.mode,
                has_timer: provisions.has_timer,
                roots: &self.wanted,
            },
            last,
        );
        module
    }

    /// Its functions and their text, which is the slow part. `imports` are those that it needs, each with its name there.
    fn emit(
        &self,
        imports: &[(&str, &Prepared)],
        role: Role,
        instance: Value,
        provisions: Provisions,
    ) -> (ir::Module, Emitted) {
        let Prepared { unit, names, linkage, .. } = self;
        let dependencies = imports.iter().map(|(alias, import)| Dependency {
            unit: import.unit.id,
            alias,
            names: &import.names,
            linkage: &import.linkage,
            is_standard: import.unit.is_standard,
        });
        let plan = Plan {
            unit: unit.id,
            instance,
            title: &unit.name.to_string(),
            mode: self.mode,
            poll: match provisions.counts_steps() || matches!(role, Role::Module) {
                false => "cx.poll()",
                true if unit.is_standard => "cx.standard_step()",
                true => "cx.step()",
            },
            role,
            notation: unit.notation,
            rust: &unit.code.rust.definitions,
            extension: self.extension,
            parts: parts::used_by(&self.code),
            names,
            linkage,
            dependencies: dependencies.collect(),
            imports: self.imports,
        };
        let others = Vec::from_iter(imports.iter().map(|it| it.1));
        let module = self.compile(&others, provisions, None);
        let text = emit::emit(&module, &plan);
        (module, text)
    }
}
