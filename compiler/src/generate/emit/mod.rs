//! The emitter: from a lowered module to the text of its crate, or of its `mod`.
//!
//! Only what can be reached is written, so rustc has nothing to warn of, and as little to read as
//! may be. The code holds no `unsafe`; `cargo_scheme_runtime::generated` has all that it names.

mod code;
mod comments;
mod evaluation;
mod function;
pub(crate) mod names;
mod operands;
mod procedure;
pub(crate) mod rust;

use cargo_scheme_expander::RustDefinition;
use cargo_scheme_expander::core::Site;
use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine;
use cargo_scheme_runtime::syntax::{Name, UnitId};
use cargo_scheme_runtime::value::Value;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};

use self::names::{Namespace, ident, snake_case};
use crate::generate::lower::ir::Procedure;
use crate::generate::lower::{Linkage, Module};
use crate::generate::mode::Mode;

pub(crate) use self::evaluation::image;

/// The Rust names of a module's functions, and of the statics for its procedures.
#[derive(Clone)]
pub(crate) struct ItemNames {
    functions: Vec<String>,
    procedures: Vec<String>,
    function_space: Namespace,
    static_space: Namespace,
}

impl ItemNames {
    /// The names of what importers can refer to. They depend on nothing but the linkage.
    pub fn of_top_level(linkage: &Linkage) -> ItemNames {
        let (function_space, static_space) = (Namespace::of_functions(), Namespace::of_statics());
        let mut names = ItemNames {
            functions: Vec::new(),
            procedures: Vec::new(),
            function_space,
            static_space,
        };
        linkage.functions.iter().for_each(|name| names.add_function(&[*name]));
        linkage.procedures.iter().for_each(|procedure| names.add_procedure(procedure));
        names
    }

    pub fn procedure(&self, index: usize) -> &str {
        &self.procedures[index]
    }

    /// An inner function is named after itself and the top-level one that it is in.
    fn add_function(&mut self, path: &[Name]) {
        let ends = path.first().into_iter().chain(path.last().filter(|_| path.len() > 1));
        let words: Vec<_> = ends.map(|name| snake_case(name.as_str())).collect();
        self.functions.push(self.function_space.claim(&words.join("_")));
    }

    fn add_procedure(&mut self, procedure: &Procedure) {
        let name = procedure
            .clauses
            .first()
            .map_or("procedure", |clause| &self.functions[clause.function]);
        self.procedures.push(self.static_space.claim(name).to_ascii_uppercase());
    }
}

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
pub(crate) enum Role<'a> {
    /// A crate. Others may refer to any of its top-level procedures, by way of its macros.
    Library,
    /// If it evaluates code, so may the expander that it carries.
    Executable { evaluates: bool, has_rust: bool },
    /// A `mod` beside those of its imports, whose steps are counted. Of its top-level procedures it
    /// has all, or those given.
    Module(Option<&'a [Wanted]>),
}

pub(crate) struct Plan<'a> {
    pub unit: UnitId,
    /// The name of its instances.
    pub instance: Value,
    /// What the first line says the text is from.
    pub title: &'a str,
    pub mode: Mode,
    /// For a timer, or for a Rust program that may limit its calls.
    pub counts_steps: bool,
    pub role: Role<'a>,
    pub names: &'a ItemNames,
    pub linkage: &'a Linkage,
    pub notation: Notation,
    pub rust: &'a [RustDefinition],
    /// The first `imports` run before it, in that order.
    pub dependencies: Vec<Dependency<'a>>,
    pub imports: usize,
}

pub(crate) struct Emitted {
    pub text: String,
    /// The files that it includes, by their paths from its own directory.
    pub files: Vec<(String, String)>,
    /// What it refers to in other units.
    pub references: Vec<(UnitId, Wanted)>,
}

/// Something that has been referred to, and must be written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Wanted {
    Function(usize),
    /// A procedure as a `static` value.
    Static(usize),
    /// What a procedure's closures point to.
    Code(usize),
}

struct Emitter<'a> {
    plan: &'a Plan<'a>,
    module: &'a Module,
    names: ItemNames,
    /// Every name that some local variable has; a function that is named later avoids them.
    local_names: Namespace,
    wanted: FxHashSet<Wanted>,
    pending: Vec<Wanted>,
    references: Vec<(UnitId, Wanted)>,
    sites: FxHashMap<Site, usize>,
    site_table: String,
}

pub(crate) fn emit(module: &Module, plan: &Plan) -> Emitted {
    let mut names = plan.names.clone();
    module.functions[names.functions.len()..]
        .iter()
        .for_each(|function| names.add_function(&function.path));
    module.procedures[names.procedures.len()..]
        .iter()
        .for_each(|procedure| names.add_procedure(procedure));
    let (local_names, wanted, pending, references, sites, site_table) = Default::default();
    let mut emitter = Emitter {
        plan,
        module,
        names,
        local_names,
        wanted,
        pending,
        references,
        sites,
        site_table,
    };

    emitter.want(Wanted::Static(module.body));
    let statics = (0..plan.names.procedures.len()).map(Wanted::Static);
    let functions = (0..plan.names.functions.len()).map(Wanted::Function);
    match plan.role {
        Role::Library | Role::Module(None) => {
            statics.chain(functions).for_each(|it| emitter.want(it))
        }
        Role::Executable { evaluates, .. } => {
            statics.filter(|_| evaluates).for_each(|it| emitter.want(it))
        }
        Role::Module(Some(wanted)) => wanted.iter().for_each(|&it| emitter.want(it)),
    }
    // Each item is listed under its function, so that the crate reads in the order of the source.
    let mut items = Vec::new();
    while let Some(wanted) = emitter.pending.pop() {
        items.push(match wanted {
            Wanted::Function(index) => (index, wanted, function::emit(&mut emitter, index)),
            Wanted::Static(index) | Wanted::Code(index) => {
                let last =
                    module.procedures[index].clauses.last().map_or(0, |clause| clause.function);
                (last, wanted, emitter.procedure(index))
            }
        });
    }
    items.sort_by_key(|(function, wanted, _)| (*function, *wanted));

    let header = comments::header(plan.title, &module.slots);
    let sections = [emitter.preamble()].into_iter().chain(items.into_iter().map(|item| item.2));
    let evaluates = matches!(plan.role, Role::Executable { evaluates: true, .. });
    let text = sections
        .chain([emitter.descriptor()])
        .chain((!plan.rust.is_empty()).then(|| rust::module(plan)))
        .chain(evaluates.then(|| evaluation::tables(plan)))
        .fold(header, |text, section| text + &pretty(section) + "\n");
    Emitted { text, files: rust::files(plan), references: emitter.references }
}

pub(crate) fn pretty(items: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(items).expect("the emitter writes valid Rust"))
}

impl Emitter<'_> {
    fn want(&mut self, wanted: Wanted) {
        if self.wanted.insert(wanted) {
            self.pending.push(wanted);
        }
    }

    /// `pub` for the first `top_level` items of a library.
    fn visibility(&self, index: usize, top_level: usize) -> Option<TokenStream> {
        (!matches!(self.plan.role, Role::Executable { .. }) && index < top_level)
            .then(|| quote!(pub))
    }

    /// The number of a site in the module's table.
    fn site(&mut self, site: Option<Site>) -> Literal {
        let next = self.sites.len() + 1;
        Literal::usize_unsuffixed(site.map_or(0, |site| {
            *self.sites.entry(site).or_insert_with(|| {
                self.site_table += &machine::Site::from(site).to_line();
                next
            })
        }))
    }

    fn new_function_name(&mut self, wanted: &str) -> Ident {
        ident(&self.names.function_space.claim_unless(wanted, |name| self.local_names.has(name)))
    }

    fn path_to(&self, dependency: &Dependency) -> TokenStream {
        let alias = ident(dependency.alias);
        if let Role::Module(_) = self.plan.role { quote!(super::#alias) } else { quote!(::#alias) }
    }

    fn preamble(&self) -> TokenStream {
        let kibibytes = Literal::usize_unsuffixed(self.plan.mode.stack_kibibytes());
        let notation = ident(&format!("{:?}", self.plan.notation));
        let main = match self.plan.role {
            Role::Module(_) => {
                return quote!(
                    use ::cargo_scheme_runtime::generated::*;
                );
            }
            Role::Library => TokenStream::new(),
            Role::Executable { evaluates: true, .. } => evaluation::main(&kibibytes),
            Role::Executable { has_rust, .. } => {
                let run = ident(if has_rust { "run_main_with_rust" } else { "run_main" });
                quote!(fn main() { #run(&MODULE, Notation::#notation, #kibibytes * 1024) })
            }
        };
        let lint = self.plan.rust.is_empty().then(|| quote!(#![forbid(unsafe_code)]));
        quote! {
            #lint
            use cargo_scheme_runtime::generated::*;
            #main
        }
    }

    fn descriptor(&self) -> TokenStream {
        let crates: Vec<_> = self.plan.dependencies.iter().map(|it| self.path_to(it)).collect();
        let (imports, links) = crates.split_at(self.plan.imports);
        let name = operands::immediate(self.plan.instance);
        let rust = (!self.plan.rust.is_empty()).then(|| quote!(.with_rust(rust::supply)));
        let body = ident(&self.names.procedures[self.module.body]);
        let slots = Literal::usize_unsuffixed(self.module.slots.len());
        let (constants, sites) = (Literal::byte_string(&self.module.constants), &self.site_table);
        quote! {
            /// Its name, imports, other modules, top level, number of slots, quoted data and source positions.
            pub static MODULE: Module = Module::new(#name, &[#(&#imports::MODULE),*], &[#(&#links::MODULE),*], &#body, #slots, #constants, #sites) #rust;
        }
    }
}
