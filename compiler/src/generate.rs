//! The back half of the compiler in one call: from a program's units to Rust crates.

use std::rc::Rc;

use cargo_scheme_expander::core::{Expr, Variable};
use cargo_scheme_expander::{Fingerprint, Program, Unit};
use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::FxHashSet;

use crate::STANDARD_LIBRARIES;
use crate::emit::names::{Namespace, snake_case};
use crate::emit::{self, Dependency, ItemNames, Plan};
use crate::lower::{self, Linkage};
use crate::optimise::{self, Budget, Facts, Optimised};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mode {
    /// As little Rust as possible, for rustc to compile without optimising.
    Quick,
    Optimised,
}

pub struct Crate {
    /// A Rust identifier made from the module's name. Two crates may have the same.
    pub name: String,
    /// The module's name in Scheme.
    pub title: String,
    pub is_standard: bool,
    /// That of the standard libraries is always [`Mode::Optimised`].
    pub mode: Mode,
    /// The name that the source uses for each crate that it needs besides the runtime, and that
    /// crate's index.
    pub dependencies: Vec<(String, usize)>,
    /// Of all that the source and the dependencies depend on, but the compiler's own build.
    pub fingerprint: Fingerprint,
    /// If it is an executable that evaluates code, the program as it carries that.
    image: Option<Vec<u8>>,
    is_executable: bool,
    has_custom_ports: bool,
    own: Rc<Prepared>,
    /// In the order of `dependencies`.
    imports: Vec<Rc<Prepared>>,
}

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
}

/// The crates of all the modules that run, each after its dependencies. The last is the executable.
/// It must run in [`cargo_scheme_expander::with_deep_stack`], as must [`Crate::sources`].
pub fn crates(program: &Program, mode: Mode) -> Vec<Crate> {
    let (mut facts, compiled_in) = (Facts::default(), program.compiled_in());
    let invoked =
        reachable(&compiled_in, program.units.iter().map(|unit| (unit.id, unit.dependencies())));
    let units = program.units.iter().filter(|unit| invoked.contains(&unit.id));
    let mut prepared: Vec<_> = units.map(|unit| prepare(unit, program, mode, &mut facts)).collect();
    // Inlining may have taken all that was wanted from a standard library.
    let needed =
        reachable(&compiled_in, prepared.iter().map(|it| (it.unit.id, it.needs.iter().copied())));
    prepared.retain(|it| needed.contains(&it.unit.id));
    // Evaluated code may use any crate, and may make a custom port.
    if let ([others @ .., main], true) = (&mut prepared[..], program.evaluates()) {
        let more = others.iter().map(|it| it.unit.id).filter(|id| !main.needs.contains(id));
        main.needs.extend(more.collect::<Vec<_>>());
    }
    let has_custom_ports =
        program.evaluates() || prepared.iter().any(|it| makes_custom_ports(&it.code));
    let prepared: Vec<_> = prepared.into_iter().map(Rc::new).collect();

    let to_crate = |own: &Rc<Prepared>| {
        let mut aliases = Namespace::of_crates();
        let indices =
            own.needs.iter().filter_map(|&id| prepared.iter().position(|it| it.unit.id == id));
        let dependencies: Vec<_> = indices
            .map(|index| (aliases.claim(&crate_name(&prepared[index].unit)), index))
            .collect();
        let is_executable = own.unit.id == program.main().id;
        let variant = [own.mode as u8, is_executable.into(), has_custom_ports.into()];
        let sources = if is_executable { program.fingerprint() } else { own.unit.fingerprint };
        Crate {
            name: crate_name(&own.unit),
            title: own.unit.name.to_string(),
            is_standard: own.unit.is_standard,
            mode: own.mode,
            imports: dependencies.iter().map(|(_, index)| Rc::clone(&prepared[*index])).collect(),
            dependencies,
            fingerprint: Fingerprint::of([&sources.0[..], &variant]),
            image: (is_executable && program.evaluates()).then(|| program.encode()),
            is_executable,
            has_custom_ports,
            own: Rc::clone(own),
        }
    };
    prepared.iter().map(to_crate).collect()
}

/// The units that `roots` and the last lead to. Each comes with those that it needs, which come before it.
fn reachable(
    roots: &[UnitId],
    units: impl DoubleEndedIterator<Item = (UnitId, impl Iterator<Item = UnitId>)>,
) -> FxHashSet<UnitId> {
    let mut reached = FxHashSet::from_iter(roots.iter().copied());
    for (index, (id, needs)) in units.rev().enumerate() {
        if index == 0 || reached.contains(&id) {
            reached.extend(needs.chain([id]));
        }
    }
    reached
}

fn makes_custom_ports(code: &Optimised) -> bool {
    let mut found = false;
    for (_, value) in &code.body {
        value.walk(&mut |expr| {
            found |= matches!(expr, Expr::Primitive(it) if it.name == "%make-custom-port");
        });
    }
    found
}

fn crate_name(unit: &Unit) -> String {
    snake_case(&unit.name.to_string())
}

fn prepare(unit: &Rc<Unit>, program: &Program, mode: Mode, facts: &mut Facts) -> Prepared {
    let mode = if unit.is_standard { Mode::Optimised } else { mode };
    let code = optimise::optimise(
        unit,
        facts,
        if mode == Mode::Quick { Budget::SMALL } else { Budget::LARGE },
    );
    let has_effects = |id: &UnitId| program.units.iter().any(|it| it.id == *id && !it.is_standard);
    let mut needs: Vec<UnitId> = unit.invokes.iter().copied().filter(has_effects).collect();
    for (_, value) in &code.body {
        value.for_each_variable(|variable| match variable {
            Variable::Global(label) if label.unit != unit.id && !needs.contains(&label.unit) => {
                needs.push(label.unit)
            }
            _ => {}
        });
    }
    // Whatever else it refers to has been run by an import, or will be by its own code.
    let is_import = |id: &UnitId| !has_effects(id) || unit.invokes.contains(id);
    needs.extend(unit.links.iter().filter(|id| !needs.contains(id)).collect::<Vec<_>>());
    needs.sort_by_key(|id| !is_import(id));
    let imports = needs.iter().take_while(|id| is_import(id)).count();
    let linkage = Linkage::new(unit, &code.body);
    Prepared {
        unit: Rc::clone(unit),
        mode,
        code,
        names: ItemNames::of_top_level(&linkage),
        linkage,
        needs,
        imports,
    }
}

impl Crate {
    /// Whether it depends on the expander.
    pub fn evaluates(&self) -> bool {
        self.image.is_some()
    }

    /// The path and text of each of its source files. This is the slow part.
    pub fn sources(&self) -> Vec<(String, String)> {
        let root = if self.is_executable { "src/main.rs" } else { "src/lib.rs" };
        let image = self
            .image
            .iter()
            .map(|image| ("src/image.rs".into(), emit::image(image, STANDARD_LIBRARIES)));
        [(root.into(), self.source())].into_iter().chain(image).collect()
    }

    fn source(&self) -> String {
        let Prepared { unit, code, names, linkage, .. } = &*self.own;
        let linkage_of =
            |id| &self.imports.iter().find(|it| it.unit.id == id).unwrap_or(&self.own).linkage;
        let dependencies =
            self.dependencies.iter().zip(&self.imports).map(|((alias, _), import)| Dependency {
                unit: import.unit.id,
                alias,
                names: &import.names,
                linkage: &import.linkage,
                is_standard: import.unit.is_standard,
            });
        let plan = Plan {
            unit: unit.id,
            title: &self.title,
            mode: self.mode,
            is_executable: self.is_executable,
            evaluates: self.evaluates(),
            linkage,
            notation: unit.notation,
            names,
            dependencies: dependencies.collect(),
            imports: self.own.imports,
        };
        emit::emit(&lower::lower(unit.id, code, &linkage_of, self.has_custom_ports), &plan)
    }
}
