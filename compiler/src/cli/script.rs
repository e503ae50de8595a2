//! A command line that has a file in the place of a command, as the system makes one for a script:
//!
//! ```text
//! #!/usr/bin/env -S cargo-scheme --release
//! ```

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::Command;

/// `cargo-scheme OPTIONS… FILE ARGS…` as `cargo-scheme run -q OPTIONS… FILE -- ARGS…`, if `words` are such.
pub fn as_run(words: &[OsString], grammar: &Command) -> Option<Vec<OsString>> {
    let run = grammar.find_subcommand("run")?;
    let takes_value = |word: &str| {
        let mut options = grammar.get_arguments().chain(run.get_arguments());
        options.any(|it| {
            let spellings = [
                it.get_long().map(|it| format!("--{it}")),
                it.get_short().map(|it| format!("-{it}")),
            ];
            it.get_action().takes_values() && spellings.contains(&Some(word.into()))
        })
    };
    let mut place = 1;
    while let Some(option) = words.get(place)?.to_str().filter(|word| word.starts_with('-')) {
        place += 1 + usize::from(takes_value(option));
    }
    let (options, file, arguments) = (&words[1..place], &words[place], &words[place + 1..]);
    if file == "help" || grammar.find_subcommand(file).is_some() || !is_path(file) {
        return None;
    }
    let sets_verbosity = |it: &OsString| {
        it.to_str().is_some_and(|it| {
            ["-q", "-v", "--quiet", "--verbose"].iter().any(|own| it.starts_with(own))
        })
    };
    let mut all = vec![words[0].clone(), "run".into()];
    all.extend((!options.iter().any(sets_verbosity)).then(|| "-q".into()));
    all.extend([options, &[file.clone(), "--".into()], arguments].concat());
    Some(all)
}

/// Any other word is more likely a command that is misspelt.
fn is_path(word: &OsStr) -> bool {
    let path = Path::new(word);
    path.is_file() || path.extension().is_some() || path.components().count() > 1
}
