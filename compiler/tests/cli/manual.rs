//! The README and `docs/`: their examples run, and their links lead somewhere.
//!
//! | block | what is checked |
//! |---|---|
//! | `scheme [FILE]` | It compiles, as `main.scm` or FILE, beside the page's earlier files |
//! | `text`, next after one | It is what running that file prints, errors included |
//! | `console` | It is a dialogue with the REPL |
//! | `rust` | It is taken from the last program's Rust, or from a tested source; `// …` leaves lines out |
//! | `sh` | Its `cargo scheme` lines succeed, if they need nothing more to be installed |

use std::path::{Path, PathBuf};
use std::{env, fs};

use cargo_scheme_expander::{standard_exports, with_deep_stack};
use cargo_scheme_runtime::data::features::srfi_numbers;

use crate::project::{Project, files_under};

/// The Rust that the manual quotes.
const TESTED_SOURCES: [&str; 5] = [
    "tests/embedding/tests/manual.rs",
    "tests/embedding/build.rs",
    "tests/scripting/tests/manual.rs",
    "tests/scripting/build.rs",
    "examples/pricing/build.rs",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = files_under(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")).map(|path| {
        let text = fs::read_to_string(&path).unwrap();
        (path, text)
    })
}

struct Block<'a> {
    language: &'a str,
    file: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> impl Iterator<Item = Block<'_>> {
    page.split("```").skip(1).step_by(2).map(|block| {
        let (head, text) = block.split_once('\n').unwrap();
        let (language, file) = head.split_once(' ').unwrap_or((head, "main.scm"));
        Block { language, file, text }
    })
}

#[test]
fn examples_do_what_the_pages_say() {
    for (path, page) in pages() {
        println!("{}", path.display());
        let project = Project::native(&[("main.scm", "(import (scheme base))")]);
        let mut blocks = blocks(&page).peekable();
        while let Some(block) = blocks.next() {
            match block.language {
                "scheme" => {
                    let printed = blocks.next_if(|next| next.language == "text");
                    check_scheme(&project, &block, printed.map(|it| it.text));
                }
                "console" => check_dialogue(&project, block.text),
                "rust" => check_excerpt(&project, block.text),
                "sh" => check_commands(&project, block.text),
                "text" | "toml" => {}
                other => panic!("nothing checks a block of `{other}`"),
            }
        }
    }
}

fn check_scheme(project: &Project, source: &Block, printed: Option<&str>) {
    project.write(source.file, source.text);
    let Some(printed) = printed else {
        project.run(&format!("check {}", source.file)).output();
        return;
    };
    let mode = if source.text.contains("(cargo-scheme rust)") { "" } else { "--interpret" };
    let run = project.run(&format!("run -q {mode} {}", source.file));
    assert_eq!((run.stdout + &run.stderr).trim_end(), printed.trim_end());
}

fn check_dialogue(project: &Project, text: &str) {
    let lines = text.strip_prefix("$ cargo scheme repl\n").unwrap().split_inclusive('\n');
    let (typed, printed): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with(['>', ' ']));
    let input: String = typed.iter().map(|line| &line[2..]).collect();
    assert_eq!(project.run_with_input("repl", &input).output(), printed.concat());
}

fn check_excerpt(project: &Project, excerpt: &str) {
    let compact = |text: &str| text.split_whitespace().collect::<String>();
    let holds_excerpt = |path: PathBuf| {
        let source = compact(&fs::read_to_string(path).unwrap());
        let mut parts = excerpt.split("// …").map(compact);
        parts.try_fold(&*source, |rest, part| Some(rest.split_once(&part)?.1)).is_some()
    };
    if !TESTED_SOURCES.iter().any(|path| holds_excerpt(root().join(path))) {
        project.run("emit main.scm --out-dir emitted").output();
        assert!(holds_excerpt(project.path("emitted/src/main.rs")), "no source has:\n{excerpt}");
    }
}

fn check_commands(project: &Project, text: &str) {
    let lines = text.lines().map(|line| line.split('#').next().unwrap());
    let mut dir = "";
    for command in lines.flat_map(|line| line.split("&&")).map(str::trim) {
        if let Some(inner) = command.strip_prefix("cd ") {
            dir = inner;
        } else if let Some(arguments) = command.strip_prefix("cargo scheme ")
            && !arguments.contains("--target")
        {
            project.run_in(dir, arguments).output();
        }
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for (path, page) in pages() {
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted)
            };
            let is_found = target.exists() && (wanted.is_empty() || has_heading());
            assert!(is_found, "{} links to {link}", path.display());
        }
    }
}

#[test]
fn the_list_of_libraries_is_current() {
    const UPDATE: &str = "UPDATE_LIBRARY_LIST=1 cargo test --test cli manual";
    let mut libraries = with_deep_stack(|| {
        standard_exports(cargo_scheme::STANDARD_LIBRARIES).map_err(|error| error.to_string())
    })
    .unwrap()
    .unwrap();
    libraries.sort_by_cached_key(|(name, _)| {
        Vec::from_iter(name.0.iter().map(|part| (part.as_str().parse::<u32>().ok(), part.as_str())))
    });
    let srfis = libraries.iter().filter_map(|(name, _)| match name.0[..] {
        [first, number] if first.as_str() == "srfi" => Some(number.as_str()),
        _ => None,
    });
    assert_eq!(Vec::from_iter(srfis), Vec::from_iter(srfi_numbers()), "each SRFI has its feature");
    let mut page = format!(
        "# The built-in libraries\n\n<!-- Generated by `{UPDATE}`. Do not edit. -->\n\n\
         Each library that can be imported with no file, and all that it exports.\n"
    );
    for (name, exports) in libraries {
        let mut names = Vec::from_iter(exports.iter().map(|name| format!("`{name}`")));
        names.sort();
        let lines = names.chunks(8).map(|line| line.join(" ") + "\n");
        page += &format!("\n## `{name}`\n\n{}", String::from_iter(lines));
    }
    let path = root().join("docs/libraries.md");
    if env::var_os("UPDATE_LIBRARY_LIST").is_some() {
        fs::write(&path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page, "run `{UPDATE}`");
}
