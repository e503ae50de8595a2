//! The Scheme files under some directories, as plain text to search in.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::PathBuf;

use cargo_scheme_expander::{Browser, source_text};
use cargo_scheme_runtime::syntax::Name;

use super::file_name;
use super::overlay::Overlay;

const ENDINGS: [&str; 6] = ["scm", "sld", "sls", "sps", "ss", "sc"];
const UNVISITED: [&str; 2] = ["target", "node_modules"];
/// An editor may be opened on a whole home directory.
pub const MOST_ENTRIES: usize = 50_000;
const LARGEST_FILE: u64 = 8 << 20;

pub struct Survey {
    files: Vec<(Name, String)>,
    /// There were no more entries than it would look at.
    pub is_whole: bool,
}

impl Survey {
    /// The open documents count, wherever they are.
    pub fn of(dirs: &[PathBuf], overlay: &Overlay) -> Survey {
        let mut paths = BTreeSet::from_iter(overlay.buffers.iter().map(|it| it.real_path.clone()));
        let (mut pending, mut room) = (VecDeque::from(dirs.to_vec()), MOST_ENTRIES);
        while let Some(dir) = pending.pop_front().filter(|_| room > 0) {
            for entry in fs::read_dir(dir).into_iter().flatten().flatten().take(room) {
                room -= 1;
                let (name, path) = (entry.file_name(), entry.path());
                if name.as_encoded_bytes().starts_with(b".")
                    || UNVISITED.iter().any(|it| name == *it)
                {
                    continue;
                } else if entry.file_type().is_ok_and(|it| it.is_dir()) {
                    pending.push_back(path);
                } else if path
                    .extension()
                    .is_some_and(|ending| ENDINGS.iter().any(|it| ending == *it))
                {
                    paths.extend(overlay.real_path(&path));
                }
            }
        }
        paths.retain(|path| overlay.size(path).is_some_and(|size| size <= LARGEST_FILE));
        let read = |path: &PathBuf| {
            Some((file_name(path), source_text(&overlay.peek(path)?).to_lowercase()))
        };
        Survey { files: paths.iter().filter_map(read).collect(), is_whole: room > 0 }
    }

    /// Those that hold `text`, in any case.
    pub fn holding(&self, text: &str) -> Vec<Name> {
        let text = text.to_lowercase();
        self.files.iter().filter(|file| file.1.contains(&text)).map(|file| file.0).collect()
    }
}
