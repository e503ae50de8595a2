//! What is at an address of the executable, by its symbols and its tables of lines.

use std::path::{Path, PathBuf};

use addr2line::Context;
use addr2line::gimli::{Dwarf, EndianSlice, LittleEndian, SectionId};
use object::{Object, ObjectSection, SymbolMap, SymbolMapName};

use crate::cli::error::{Error, Result};

pub struct Symbols<'a> {
    names: SymbolMap<SymbolMapName<'a>>,
    lines: Context<EndianSlice<'a, LittleEndian>>,
    /// How the path of each generated crate's file ends.
    root_files: Vec<PathBuf>,
}

/// A place in a generated crate.
pub struct Place {
    /// The index of the crate.
    pub module: usize,
    pub line: u32,
    pub column: usize,
}

/// The parts of the runtime whose time is not counted as that of the procedure which needed them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Service {
    Collector,
    Interpreter,
    Expander,
}

impl<'a> Symbols<'a> {
    pub fn read(image: &'a [u8], root_files: Vec<PathBuf>) -> Result<Symbols<'a>> {
        let unreadable = |cause: &dyn std::fmt::Display| {
            Error::new(format!("cannot read the executable's debug information: {cause}"))
                .help("`RUSTFLAGS`, or Cargo's configuration, may have it stripped or compressed")
        };
        let file = object::File::parse(image).map_err(|cause| unreadable(&cause))?;
        let section = |id: SectionId| -> object::Result<_> {
            let data = file.section_by_name(id.name()).map(|it| it.data()).transpose()?;
            Ok(EndianSlice::new(data.unwrap_or_default(), LittleEndian))
        };
        if file.section_by_name(SectionId::DebugLine.name()).is_none() {
            return Err(unreadable(&"there is none"));
        }
        let dwarf = Dwarf::load(section).map_err(|cause| unreadable(&cause))?;
        let lines = Context::from_dwarf(dwarf).map_err(|cause| unreadable(&cause))?;
        Ok(Symbols { names: file.symbol_map(), lines, root_files })
    }

    /// Several, innermost first, if rustc has inlined functions there.
    pub fn places(&self, address: u32) -> Vec<Place> {
        let Ok(mut frames) = self.lines.find_frames(address.into()).skip_all_loads() else {
            return Vec::new();
        };
        let locations = std::iter::from_fn(|| frames.next().ok()?).filter_map(|it| it.location);
        let place = |location: addr2line::Location| {
            let file = Path::new(location.file?);
            Some(Place {
                module: self.root_files.iter().position(|root| file.ends_with(root))?,
                line: location.line?,
                column: location.column.unwrap_or(0) as usize,
            })
        };
        locations.filter_map(place).collect()
    }

    /// Both of rustc's ways to mangle a path spell each of its words after its length.
    pub fn service(&self, address: u32) -> Option<Service> {
        let name = self.names.before(address.into())?.name();
        // These start a program that evaluates code, and so are under all that it does.
        let is_outermost =
            ["expander3run", "8run_main", "8carry_on"].iter().any(|it| name.contains(it));
        if name.contains("17cargo_scheme_core4heap7collect") {
            Some(Service::Collector)
        } else if name.contains("21cargo_scheme_expander9interpret") {
            Some(Service::Interpreter)
        } else {
            (name.contains("21cargo_scheme_expander") && !is_outermost).then_some(Service::Expander)
        }
    }
}
