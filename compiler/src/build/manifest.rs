//! Which crates a manifest supplies. Its lines are only scanned, which spares every build a parser of TOML.

use std::path::Path;
use std::{env, fs};

use crate::metadata::crate_name;

/// Its text with underscores for hyphens, if there is one.
pub struct Manifest(Option<String>);

#[derive(Clone, Copy, PartialEq)]
pub enum Table {
    Normal,
    Development,
}

impl Manifest {
    pub fn own() -> Manifest {
        Manifest::at(env::var_os("CARGO_MANIFEST_PATH").unwrap_or_default().as_ref())
    }

    pub fn at(path: &Path) -> Manifest {
        let uncommented = |text: String| {
            String::from_iter(text.split_inclusive('\n').filter(|it| !it.trim().starts_with('#')))
        };
        Manifest(fs::read_to_string(path).ok().map(|text| crate_name(&uncommented(text))))
    }

    /// Whether it never mentions this crate. rustc would only say that a path is unresolved.
    pub fn lacks(&self, name: &str) -> bool {
        let (name, is_apart) = (crate_name(name), |c: char| !c.is_alphanumeric() && c != '_');
        self.0.as_ref().is_some_and(|text| text.split(is_apart).all(|word| word != name))
    }

    /// Whether it has this crate in such a table, for any target, written in one of the usual ways.
    pub fn lists(&self, name: &str, table: Table) -> bool {
        let title = if table == Table::Normal { "dependencies" } else { "dev_dependencies" };
        let (name, mut header) = (crate_name(name), Vec::new());
        self.0.iter().flat_map(|text| text.lines()).any(|line| {
            let key = match line.trim().strip_prefix('[') {
                Some(rest) => {
                    header = rest.split(']').next().unwrap_or_default().split('.').collect();
                    None
                }
                None => line.split(['=', '.']).next().map(str::trim),
            };
            let path = Vec::from_iter(header.iter().copied().chain(key));
            path.ends_with(&[title, &name]) && path[0] != "workspace"
        })
    }
}
