//! A case: a program, and the files beside it that say what it must do.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Success,
    CompileError,
    UncaughtError,
}

impl Ending {
    pub fn status(self) -> i32 {
        match self {
            Ending::Success => 0,
            Ending::CompileError => 1,
            Ending::UncaughtError => 70,
        }
    }
}

#[derive(Clone)]
pub struct Case {
    pub group: String,
    pub name: String,
    /// Where the case runs.
    pub folder: PathBuf,
    /// The program's file in that folder.
    pub entry: String,
    /// Options for the command.
    pub flags: Vec<String>,
    pub input: String,
    pub environment: Vec<(String, String)>,
    /// Options of the shell's `ulimit`, for the run.
    pub limits: Vec<String>,
    pub output: String,
    pub ending: Ending,
    /// Texts that standard error must hold.
    pub complaints: Vec<String>,
    /// It calls Rust, so the interpreter cannot run it.
    pub needs_rustc: bool,
    /// What expand-time code prints when nothing is cached.
    pub expansion_output: Option<String>,
}

impl Case {
    pub fn in_groups(root: &Path) -> Vec<Case> {
        children(root).iter().flat_map(|group| Case::in_group(group)).collect()
    }

    pub fn in_group(group: &Path) -> Vec<Case> {
        let case_at = |path: PathBuf| {
            let entry = if path.is_dir() { path.join("main.scm") } else { path.clone() };
            let is_program = entry.extension().is_some_and(|extension| extension == "scm");
            // A package tests itself.
            (is_program && !path.join("Cargo.toml").exists())
                .then(|| Case::load(stem(group), stem(&path), &entry))
        };
        children(group).into_iter().filter_map(case_at).collect()
    }

    fn load(group: String, name: String, entry: &Path) -> Case {
        let sidecar = |extension| match fs::read_to_string(entry.with_extension(extension)) {
            Ok(text) => Some(text),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => panic!("{group}/{name}: cannot read .{extension}: {error}"),
        };
        let fails = sidecar("fails").unwrap_or_default();
        let ending = match fails.lines().next() {
            None => Ending::Success,
            Some("compile") => Ending::CompileError,
            Some("run") => Ending::UncaughtError,
            Some(other) => panic!("{group}/{name}: .fails starts with `{other}`"),
        };
        let setting = |line: &str| match line.split_once('=') {
            Some((variable, value)) => (variable.to_owned(), value.to_owned()),
            None => panic!("{group}/{name}: `{line}` in .env is not NAME=VALUE"),
        };
        let limit = |word: &str| match word.split_once('=').map(|it| (it.0, it.1.parse::<u64>())) {
            Some(("--nofile", Ok(count))) => format!("-n {count}"),
            Some(("--as", Ok(bytes))) => format!("-v {}", bytes / 1024),
            _ => panic!("{group}/{name}: `{word}` in .limits is not --nofile=COUNT or --as=BYTES"),
        };
        Case {
            folder: entry.parent().expect("a case is in a folder").to_owned(),
            entry: format!("{}.scm", stem(entry)),
            flags: sidecar("flags")
                .unwrap_or_default()
                .split_whitespace()
                .map(Into::into)
                .collect(),
            input: sidecar("in").unwrap_or_default(),
            environment: sidecar("env").unwrap_or_default().lines().map(setting).collect(),
            limits: sidecar("limits").unwrap_or_default().split_whitespace().map(limit).collect(),
            output: sidecar("out").unwrap_or_default(),
            ending,
            complaints: fails.lines().skip(1).map(str::to_owned).collect(),
            needs_rustc: sidecar("native").is_some(),
            expansion_output: sidecar("expand"),
            group,
            name,
        }
    }
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).and_then(|all| all.map(|one| Ok(one?.path())).collect());
    let mut paths: Vec<_> = listing.unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    paths.sort();
    paths
}

fn stem(path: &Path) -> String {
    path.file_stem().expect("a listed file has a name").to_string_lossy().into_owned()
}
