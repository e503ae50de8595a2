//! A program as crates, one for each unit.

use std::rc::Rc;

use cargo_scheme_expander::{Fingerprint, Program, RustCrate, Unit};

use super::emit::names::Namespace;
use super::emit::{self, Emitted, Role};
use super::mode::Purpose;
use super::origins::Origins;
use super::{Mode, Prepared, Provisions, crate_name, demand, ir, parts, prepare_all};
use crate::STANDARD_LIBRARIES;
use crate::extensions;
use crate::metadata::{self, CORE, EXPANDER, PARTS, PROFILER, RUNTIME};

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
    /// If it is the executable.
    purpose: Option<Purpose>,
    /// These two are of the whole program.
    has_rust: bool,
    provisions: Provisions,
    own: Rc<Prepared>,
    /// In the order of `dependencies`.
    imports: Vec<Rc<Prepared>>,
}

/// Which crates have all their procedures, and so can serve other programs. The rest have only those
/// that this one uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whole {
    All,
    Standard,
    None,
}

/// The crates of all the modules that run, each after its dependencies. The last is the executable.
pub fn crates(program: &Program, mode: Mode, whole: Whole, purpose: Purpose) -> Vec<Crate> {
    let roots = [program.compiled_in(), vec![program.main().id]].concat();
    let mut prepared = prepare_all(&program.units, &roots, mode);
    // Evaluated code may use any crate, and may make a custom port.
    if let ([others @ .., main], true) = (&mut prepared[..], program.evaluates()) {
        let more = others.iter().map(|it| it.unit.id).filter(|id| !main.needs.contains(id));
        main.needs.extend(more.collect::<Vec<_>>());
    }
    demand::find(&mut prepared, |it| match whole {
        _ if program.evaluates() => true,
        Whole::All => it.unit.id != program.main().id,
        Whole::Standard => it.unit.is_standard,
        Whole::None => false,
    });
    let mut provisions = Provisions::of(&prepared);
    provisions.ports_call_back |= program.evaluates();
    let has_rust = prepared.iter().any(|it| !it.unit.code.rust.definitions.is_empty());
    let prepared: Vec<_> = prepared.into_iter().map(Rc::new).collect();

    let to_crate = |own: &Rc<Prepared>| {
        let mut aliases = Namespace::of_crates();
        extensions::ALL.iter().for_each(|it| aliases.reserve(&it.crate_name()));
        PARTS
            .iter()
            .for_each(|it| aliases.reserve(&metadata::crate_name(&format!("cargo-scheme-{it}"))));
        own.unit
            .code
            .rust
            .crates
            .iter()
            .for_each(|it| aliases.reserve(&it.name.as_str().replace('-', "_")));
        let indices =
            own.needs.iter().filter_map(|&id| prepared.iter().position(|it| it.unit.id == id));
        let dependencies: Vec<_> = indices
            .map(|index| (aliases.claim(&crate_name(&prepared[index].unit)), index))
            .collect();
        let is_executable = own.unit.id == program.main().id;
        let variant = [
            own.mode as u8,
            if is_executable { 1 + purpose as u8 } else { 0 },
            provisions.ports_call_back.into(),
            provisions.has_timer.into(),
            provisions.has_threads.into(),
        ];
        let sources = if is_executable { program.fingerprint() } else { own.unit.fingerprint };
        let wanted = format!("{:?}", own.wanted);
        Crate {
            name: crate_name(&own.unit),
            title: own.unit.name.to_string(),
            is_standard: own.unit.is_standard,
            mode: own.mode,
            imports: dependencies.iter().map(|(_, index)| Rc::clone(&prepared[*index])).collect(),
            dependencies,
            fingerprint: Fingerprint::of([&sources.0[..], &variant, wanted.as_bytes()]),
            image: (is_executable && program.evaluates())
                .then(|| program.encode(crate::STANDARD_LIBRARIES)),
            purpose: is_executable.then_some(purpose),
            has_rust,
            provisions,
            own: Rc::clone(own),
        }
    };
    let mut crates: Vec<Crate> = Vec::new();
    for mut next in prepared.iter().map(to_crate) {
        let others = next.dependencies.iter().map(|(_, index)| &crates[*index].fingerprint.0[..]);
        next.fingerprint = Fingerprint::of(others.chain([&next.fingerprint.0[..]]));
        crates.push(next);
    }
    crates
}

impl Crate {
    /// Whether its program has a `define-rust`.
    pub fn has_rust(&self) -> bool {
        self.has_rust
    }

    /// Whether it depends on the expander.
    pub fn evaluates(&self) -> bool {
        self.image.is_some()
    }

    /// The packages of ours that it depends on. Evaluated code may import any library.
    pub fn packages(&self) -> Vec<String> {
        let mut packages = match self
            .role()
            .needs_whole_runtime(&self.own.unit.code.rust.definitions)
        {
            true => vec![RUNTIME.into()],
            false => {
                [CORE].into_iter().chain(parts::used_by(&self.own.code)).map(Into::into).collect()
            }
        };
        packages.extend(self.evaluates().then(|| EXPANDER.into()));
        packages.extend((self.purpose == Some(Purpose::Profile)).then(|| PROFILER.into()));
        let linked =
            if self.evaluates() { &extensions::ALL } else { self.own.extension.as_slice() };
        packages.extend(linked.iter().map(|extension| extension.package()));
        packages
    }

    /// The dependencies that its Rust procedures have.
    pub fn rust_crates(&self) -> &[RustCrate] {
        &self.own.unit.code.rust.crates
    }

    /// The path and text of each of its source files. This is the slow part.
    pub fn sources(&self) -> Vec<(String, String)> {
        let image = self
            .image
            .iter()
            .map(|image| ("src/image.rs".into(), emit::image(image, STANDARD_LIBRARIES)));
        let (_, Emitted { text, files, .. }) = self.emit();
        let included = files.into_iter().map(|(path, text)| (format!("src/{path}"), text));
        [(self.root_file().into(), text)].into_iter().chain(image).chain(included).collect()
    }

    /// The source file that has its procedures.
    pub fn root_file(&self) -> &'static str {
        if self.purpose.is_some() { "src/main.rs" } else { "src/lib.rs" }
    }

    /// What the lines of that file are from. This is as slow as making it.
    pub fn origins(&self) -> Origins {
        let (module, text) = self.emit();
        Origins::new(&self.own.code, &module, text, self.is_standard)
    }

    pub fn unit(&self) -> &Unit {
        &self.own.unit
    }

    fn emit(&self) -> (ir::Module, Emitted) {
        let aliases = self.dependencies.iter().map(|(alias, _)| alias.as_str());
        let imports: Vec<_> = aliases.zip(self.imports.iter().map(|import| &**import)).collect();
        self.own.emit(&imports, self.role(), self.own.unit.id.instance(), self.provisions)
    }

    fn role(&self) -> Role {
        let (evaluates, has_rust) = (self.evaluates(), self.has_rust);
        match self.purpose {
            Some(purpose) => Role::Executable { evaluates, has_rust, purpose },
            None => Role::Library,
        }
    }
}
