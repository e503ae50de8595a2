//! The emitter: from a module that has been through all the passes to the text of its crate, or of
//! its `mod`. It only spells what they have decided.
//!
//! The code holds no `unsafe`; `cargo_scheme_runtime::generated` has all that it names.

mod comments;
mod evaluation;
mod expression;
mod failures;
mod function;
mod items;
mod listing;
pub(crate) mod names;
mod procedure;
pub(crate) mod rust;

use std::collections::BTreeSet;

use cargo_scheme_expander::RustDefinition;
use cargo_scheme_expander::core::Site;
use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine;
use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Value;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use self::failures::Failures;
use self::listing::Listing;
use crate::extensions::Extension;
use crate::generate::ir::Module;
use crate::generate::lower::Linkage;
use crate::generate::mode::{Mode, Purpose};
use crate::metadata;

pub(crate) use self::evaluation::{compiled, image};
pub(crate) use self::items::ItemNames;
pub(crate) use self::listing::Line;
pub use self::listing::Waits;

/// Another crate that this one refers to.
pub(crate) struct Dependency<'a> {
    pub unit: UnitId,
    pub alias: &'a str,
    pub names: &'a ItemNames,
    pub linkage: &'a Linkage,
    pub is_standard: bool,
}

/// What the text is to be.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Library,
    /// If it evaluates code, so may the expander that it carries.
    Executable {
        evaluates: bool,
        has_rust: bool,
        purpose: Purpose,
    },
    /// A `mod` beside those of its imports, whose steps are counted.
    Module,
}

impl Role {
    /// Whether its text, which has these `define-rust`s, names `cargo_scheme_runtime`. If not, it names
    /// the core and some parts.
    pub fn needs_whole_runtime(self, rust: &[RustDefinition]) -> bool {
        match self {
            Role::Library => !rust.is_empty(),
            Role::Executable { evaluates, has_rust, .. } => evaluates || has_rust,
            Role::Module => true,
        }
    }
}

pub(crate) struct Plan<'a> {
    pub unit: UnitId,
    /// The name of its instances.
    pub instance: Value,
    /// What the first line says the text is from.
    pub title: &'a str,
    pub mode: Mode,
    /// The text of a poll. It counts steps for a timer, for threads, and for a Rust program's limits.
    pub poll: &'static str,
    pub role: Role,
    pub names: &'a ItemNames,
    pub linkage: &'a Linkage,
    pub notation: Notation,
    pub rust: &'a [RustDefinition],
    /// The packages whose primitives it names, besides the core.
    pub parts: BTreeSet<&'static str>,
    pub extension: Option<Extension>,
    /// The first `imports` run before it, in that order.
    pub dependencies: Vec<Dependency<'a>>,
    pub imports: usize,
}

pub(crate) struct Emitted {
    pub text: String,
    /// The files that it includes, by their paths from its own directory.
    pub files: Vec<(String, String)>,
    pub lines: Vec<Option<Line>>,
    /// In the order of their numbers.
    pub sites: Vec<Site>,
}

struct Emitter<'a> {
    plan: &'a Plan<'a>,
    module: &'a Module,
    names: &'a ItemNames,
    failures: Failures,
    sites: FxHashMap<Site, usize>,
    site_table: String,
    last_site: Option<machine::Site>,
    /// That of the line which is being made.
    current_site: Option<Site>,
}

pub(crate) fn emit(module: &Module, plan: &Plan) -> Emitted {
    let names = &plan.names.with_all_of(module);
    let (failures, sites, site_table, last_site, current_site) = Default::default();
    let mut emitter =
        Emitter { plan, module, names, failures, sites, site_table, last_site, current_site };
    let mut listing = Listing::from(
        comments::header(plan.title, &module.slots) + &emitter.preamble() + &emitter.slots(),
    );
    emitter.procedures(&mut listing);
    listing.push_str(comments::COLD);
    emitter.pieces(&mut listing);
    let Listing { mut text, lines } = listing;
    text += &emitter.failure_functions();
    text += &emitter.descriptor();
    if !plan.rust.is_empty() {
        // That code is the user's own.
        text += if matches!(plan.role, Role::Module) { "" } else { "#[warn(unused)]\n" };
        text += &pretty(rust::module(plan));
    }
    if let Role::Executable { evaluates: true, .. } = plan.role {
        text += &pretty(evaluation::tables(plan));
    }
    let mut sites = Vec::from_iter(emitter.sites);
    sites.sort_unstable_by_key(|&(_, number)| number);
    let sites = sites.into_iter().map(|(site, _)| site).collect();
    Emitted { text, files: rust::files(plan), lines, sites }
}

pub(crate) fn pretty(items: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(items).expect("the emitter writes valid Rust"))
}

impl Emitter<'_> {
    fn preamble(&self) -> String {
        let (kibibytes, notation) = (self.plan.mode.stack_kibibytes(), self.plan.notation);
        let main = match self.plan.role {
            Role::Module => {
                return "use ::cargo_scheme_runtime::generated::*;\nsupport!();\n".into();
            }
            Role::Library => String::new(),
            Role::Executable { evaluates: true, purpose, .. } => {
                evaluation::main(purpose, kibibytes)
            }
            Role::Executable { has_rust, .. } => {
                let run = if has_rust { "run_main_with_rust" } else { "run_main" };
                format!(
                    "\nfn main() {{\n    {run}(&MODULE, Notation::{notation:?}, {kibibytes} * 1024)\n}}\n"
                )
            }
        };
        let lint = if self.plan.rust.is_empty() { "#![forbid(unsafe_code)]\n" } else { "" };
        let parts = Vec::from_iter(self.plan.parts.iter().map(|it| metadata::crate_name(it)));
        let (runtime, parts) = match self.plan.role.needs_whole_runtime(self.plan.rust) {
            true => ("runtime", String::new()),
            false if parts.is_empty() => ("core", String::new()),
            false => ("core", format!("parts!({});\n", parts.join(" "))),
        };
        format!(
            "{lint}#![allow(unused)]\nuse cargo_scheme_{runtime}::generated::*;\n{parts}support!();\n{main}"
        )
    }

    /// If so, where its slots are is known before it runs.
    fn is_loaded_first(&self) -> bool {
        matches!(self.plan.role, Role::Executable { evaluates: false, has_rust: false, .. })
    }

    fn slots(&self) -> String {
        let start = if self.is_loaded_first() { "    first:\n" } else { "" };
        match String::from_iter(self.names.slots.iter().map(|name| format!("    {name},\n"))) {
            lines if lines.is_empty() => lines,
            lines => format!("\nslots! {{\n{start}{lines}}}\n"),
        }
    }

    /// Each clause with its loops, in the order of the source, and each procedure after its last clause.
    fn procedures(&mut self, listing: &mut Listing) {
        let (module, mut items) = (self.module, Vec::new());
        for (index, function) in module.needed().filter(|it| !it.1.is_cold()) {
            let mut item = Listing::from(format!("\n{}", comments::origin(function)));
            item.append(self.function(index));
            items.push((function.owner.unwrap_or(index), item));
        }
        for (index, procedure) in module.procedures.iter().enumerate().filter(|it| it.1.is_needed) {
            items.push((
                procedure.clauses.last().map_or(0, |it| it.function),
                self.procedure(index).into(),
            ));
        }
        items.sort_by_key(|item| item.0);
        items.into_iter().for_each(|item| listing.append(item.1));
    }

    fn pieces(&mut self, listing: &mut Listing) {
        let (module, mut owner) = (self.module, None);
        for (index, function) in module.needed().filter(|it| it.1.is_cold()) {
            if std::mem::replace(&mut owner, function.owner) != function.owner {
                listing
                    .push_str(&format!("\n// {}\n", self.names.functions[owner.unwrap_or(index)]));
            }
            listing.append(self.function(index));
        }
    }

    /// `pub` for the first `top_level` items of a library.
    fn visibility(&self, index: usize, top_level: usize) -> &'static str {
        if !matches!(self.plan.role, Role::Executable { .. }) && index < top_level {
            "pub "
        } else {
            ""
        }
    }

    /// The number of a site in the module's table.
    fn site(&mut self, site: Option<Site>) -> usize {
        let next = self.sites.len() + 1;
        self.current_site = site.or(self.current_site);
        site.map_or(0, |site| {
            *self.sites.entry(site).or_insert_with(|| {
                let site = machine::Site::from(site);
                self.site_table += &site.to_line(self.last_site.as_ref());
                self.last_site = Some(site);
                next
            })
        })
    }

    fn path_to(&self, dependency: &Dependency) -> String {
        let root = if let Role::Module = self.plan.role { "super" } else { "" };
        format!("{root}::{}", dependency.alias)
    }

    fn descriptor(&self) -> String {
        let modules = |it: &[Dependency]| {
            Vec::from_iter(it.iter().map(|it| format!("&{}::MODULE", self.path_to(it)))).join(", ")
        };
        let linking = |it: Extension| format!(".with_extension(&::{}::EXTENSION)", it.crate_name());
        let (imports, links) = self.plan.dependencies.split_at(self.plan.imports);
        let profiler = match self.plan.role {
            Role::Executable { purpose: Purpose::Profile, .. } => {
                "&::cargo_scheme_profiler::MODULE, "
            }
            _ => "",
        };
        format!(
            "
/// Its name, imports, other modules, top level, number of slots, quoted data and source positions.
pub static MODULE: Module = Module::new(
    {},
    &[{profiler}{}],
    &[{}],
    &{},
    {},
    b\"{}\",
    {:?},
){}{};
",
            expression::immediate(self.plan.instance),
            modules(imports),
            modules(links),
            self.names.procedures[self.module.body],
            self.module.slots.len(),
            self.module.constants.escape_ascii(),
            self.site_table,
            if self.plan.rust.is_empty() { "" } else { ".with_rust(rust::supply)" },
            self.plan.extension.map_or(String::new(), linking),
        )
    }
}
