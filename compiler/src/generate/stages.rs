//! A program part of the way to Rust, as text: what `expand --stage` prints.

use cargo_scheme_expander::{Program, print};
use cargo_scheme_runtime::syntax::Name;

use super::ir::{self, ForeignNames, Item};
use super::lower::Linkage;
use super::{Mode, Prepared, Provisions, demand, passes, prepare_all};

/// `optimised`, each pass in turn, and `ir` for the last of them.
pub fn stage_names() -> impl Iterator<Item = &'static str> {
    ["optimised"].into_iter().chain(passes::names()).chain(["ir"])
}

/// The program's own unit after `stage`, as `--release` compiles it.
pub fn after_stage(program: &Program, stage: &str) -> String {
    let mut units = prepare_all(&program.units, &[program.main().id], Mode::Optimised);
    demand::find(&mut units, |_| false);
    let main =
        units.iter().find(|it| it.unit.id == program.main().id).expect("a root is always prepared");
    if stage == "optimised" {
        let variables = units.iter().flat_map(|it| it.code.variables.iter().copied());
        return print::forms(program, &main.code.body, variables);
    }
    let module = main.compile(&Vec::from_iter(&units), Provisions::of(&units), Some(stage));
    ir::print(&module, &Units(&units))
}

struct Units<'a>(&'a [Prepared]);

impl Units<'_> {
    fn linkage(&self, item: Item) -> &Linkage {
        &self
            .0
            .iter()
            .find(|it| it.unit.id == item.unit)
            .expect("code refers only to units that run")
            .linkage
    }
}

impl ForeignNames for Units<'_> {
    fn function(&self, item: Item) -> Name {
        self.linkage(item).functions[item.index]
    }

    fn procedure(&self, item: Item) -> Name {
        self.linkage(item).procedures[item.index].name.unwrap_or(Name::new("lambda"))
    }

    fn slot(&self, item: Item) -> Name {
        self.linkage(item).slots[item.index]
    }
}
