//! A file that is included or loaded has its meaning from the file that does so.

use std::path::Path;

use cargo_scheme_expander::analysis::Detail;
use cargo_scheme_runtime::syntax::Name;

use super::Workspace;
use super::text::head_of;

/// How long a chain of inclusions is followed, and how many files are expanded to find its start.
const LONGEST_CHAIN: usize = 4;
const MOST_TRIED: usize = 8;

impl Workspace<'_> {
    /// The library or program that `file` is a part of. That may be itself.
    pub(super) fn root_of(&self, file: Name) -> Name {
        if let Some(&root) = self.layout.roots.borrow().get(&file) {
            return root;
        }
        let includes = |root: &Name| self.analyse_root(*root, Detail::Bindings).includes(file);
        let root = self.suspects(file).into_iter().take(MOST_TRIED).find(includes).unwrap_or(file);
        if !self.is_cancelled() {
            self.layout.roots.borrow_mut().insert(file, root);
        }
        root
    }

    fn stands_alone(&self, file: Name) -> bool {
        let first = self.text(file).and_then(|text| text.forms().first().map(head_of));
        matches!(first, Some("define-library" | "library" | "import"))
    }

    /// The files that have its name in a string, and those that have theirs. The likeliest comes first.
    fn suspects(&self, file: Name) -> Vec<Name> {
        let (mut found, mut next) = (vec![(file, 0)], 0);
        while let Some(&(named, depth)) = found.get(next).filter(|it| it.1 < LONGEST_CHAIN) {
            next += 1;
            if self.stands_alone(named) {
                continue;
            }
            let name = Path::new(named.as_str()).file_name().unwrap_or_default().display();
            let survey = self.survey(file);
            for namer in
                ["\"", "/"].iter().flat_map(|before| survey.holding(&format!("{before}{name}\"")))
            {
                if found.iter().all(|it| it.0 != namer) {
                    found.push((namer, depth + 1));
                }
            }
        }
        let shared_dirs = |other: Name| {
            let parts = Path::new(other.as_str()).iter().zip(Path::new(file.as_str()));
            parts.take_while(|(one, other)| one == other).count()
        };
        found[1..].sort_by_cached_key(|&(other, depth)| {
            std::cmp::Reverse((self.stands_alone(other), shared_dirs(other), depth))
        });
        found[1..].iter().map(|it| it.0).collect()
    }
}
