//! The grammar of the command line.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use anstream::ColorChoice;
use cargo_scheme_expander::Dialect;
use clap::builder::styling::{AnsiColor, Styles};
use clap::builder::{NonEmptyStringValueParser, PossibleValuesParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::script;
use super::shell::{Shell, Verbosity};
use crate::generate::{self, Mode};

pub enum Request {
    /// Do something with a source file, or with the package's.
    Compile(Option<PathBuf>, Flags, Action),
    /// Run the tests in these files and directories, or all of the package's.
    Test(Vec<PathBuf>, Flags, Engine),
    New(PathBuf, Template, Dependency),
    /// With the libraries of this file compiled.
    Repl(Option<(PathBuf, Mode)>, Flags),
    Eval(Vec<String>, Flags),
    Clean,
    Lsp(Flags),
}

pub enum Action {
    Run { engine: Engine, arguments: Vec<OsString> },
    Profile { mode: Mode, arguments: Vec<OsString>, folded: Option<PathBuf> },
    Build { mode: Mode, output: Option<PathBuf>, keeps_symbols: bool },
    Emit { out_dir: PathBuf },
    Check,
    Expand { stage: Option<String> },
}

/// What runs a program.
#[derive(Clone, Copy)]
pub enum Engine {
    Interpreter,
    Native(Mode),
}

/// The options that say how to compile a file.
pub struct Flags {
    pub language: Language,
    pub target: Option<String>,
    pub offline: bool,
    pub locked: bool,
}

impl Flags {
    /// Those that Cargo has too.
    pub fn cargo_options(&self) -> Vec<&'static str> {
        let options = [self.offline.then_some("--offline"), self.locked.then_some("--locked")];
        options.into_iter().flatten().collect()
    }
}

/// The options that say what Scheme source means.
pub struct Language {
    /// Those of `-L`.
    pub library_dirs: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
    pub prefers_built_in_srfis: bool,
    pub is_script: bool,
    pub lacks_expander: bool,
}

/// What `new` makes.
#[derive(Clone, Copy)]
pub enum Template {
    Program,
    Library,
}

/// Where a package gets the compiler and the runtime.
pub enum Dependency {
    /// From a copy of the sources that this binary carries.
    Vendored,
    Git(String),
}

/// Ends the process after `--help` and `--version`, and with status 2 after a mistake.
pub fn parse(mut words: Vec<OsString>) -> (Request, Shell) {
    // Cargo passes the name of its subcommand along.
    if words.get(1).is_some_and(|word| word == "scheme") {
        words.remove(1);
    }
    let grammar = grammar();
    let words = script::as_run(&words, &grammar).unwrap_or(words);
    let matches = grammar.try_get_matches_from(&words).unwrap_or_else(|mut error| {
        if let Some(tip) = tip(&error, &words) {
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error.exit()
    });
    let (name, matches) = matches.subcommand().expect("the grammar requires a command");
    (request(name, matches), shell(matches))
}

/// For the habit that other Schemes teach: no `--` after FILE.
fn tip(error: &clap::Error, words: &[OsString]) -> Option<String> {
    let ContextValue::String(word) = error.get(ContextKind::InvalidArg)? else { return None };
    let is_surplus = error.kind() == ErrorKind::UnknownArgument && !word.starts_with('-');
    (is_surplus && words.iter().any(|it| it == "run"))
        .then(|| format!("a program's own arguments follow '--', as in '-- {word}'"))
}

fn request(command: &str, matches: &ArgMatches) -> Request {
    let path = |name| matches.get_one::<PathBuf>(name).cloned();
    let mode = || if matches.get_flag("release") { Mode::Optimised } else { Mode::Quick };
    let engine =
        || if matches.get_flag("interpret") { Engine::Interpreter } else { Engine::Native(mode()) };
    let flags = || Flags {
        language: language(matches),
        target: matches.try_get_one("target").ok().flatten().cloned(),
        offline: matches.get_flag("offline"),
        locked: matches.get_flag("locked"),
    };
    let action = match command {
        "run" => {
            let arguments = matches.get_many("ARGS").unwrap_or_default().cloned().collect();
            match path("folded") {
                None if !matches.get_flag("profile") => Action::Run { engine: engine(), arguments },
                folded => Action::Profile { mode: mode(), arguments, folded },
            }
        }
        "build" => Action::Build {
            mode: mode(),
            output: path("output"),
            keeps_symbols: matches.get_flag("symbols"),
        },
        "emit" => Action::Emit { out_dir: path("out-dir").expect("the grammar requires it") },
        "check" => Action::Check,
        "expand" => Action::Expand { stage: matches.get_one("stage").cloned() },
        "test" => {
            let paths = matches.get_many("PATH").unwrap_or_default().cloned().collect();
            return Request::Test(paths, flags(), engine());
        }
        "new" => {
            let template =
                if matches.get_flag("lib") { Template::Library } else { Template::Program };
            let git = matches.get_one("git").cloned();
            let dir = path("DIR").expect("the grammar requires it");
            return Request::New(dir, template, git.map_or(Dependency::Vendored, Dependency::Git));
        }
        "lsp" => return Request::Lsp(flags()),
        "repl" => return Request::Repl(path("FILE").map(|file| (file, mode())), flags()),
        "eval" => {
            let texts = matches.get_many("EXPR").unwrap_or_default().cloned().collect();
            return Request::Eval(texts, flags());
        }
        _ => return Request::Clean,
    };
    Request::Compile(path("FILE"), flags(), action)
}

fn language(matches: &ArgMatches) -> Language {
    // Only the commands that take a FILE have these.
    let has = |flag| matches!(matches.try_get_one(flag), Ok(Some(&true)));
    Language {
        library_dirs: matches.get_many("library-dir").unwrap_or_default().cloned().collect(),
        dialect: matches.get_one("dialect").copied(),
        prefers_built_in_srfis: matches.get_flag("built-in-srfis"),
        is_script: has("script"),
        lacks_expander: has("no-expander"),
    }
}

fn shell(matches: &ArgMatches) -> Shell {
    let text = |name| matches.get_one::<String>(name).cloned();
    let verbosity = match matches.get_count("verbose") {
        _ if matches.get_flag("quiet") => Verbosity::Quiet,
        0 => Verbosity::Normal,
        level => Verbosity::Verbose(level),
    };
    let color = match text("color").or_else(|| env::var("CARGO_TERM_COLOR").ok()).as_deref() {
        Some("always") => ColorChoice::Always,
        Some("never") => ColorChoice::Never,
        _ => ColorChoice::Auto,
    };
    Shell { verbosity, color, json: text("message-format").is_some_and(|format| format == "json") }
}

fn grammar() -> Command {
    let interpret =
        flag("interpret", "Use the embedded interpreter instead of rustc").conflicts_with("target");
    let test =
        Command::new("test").about("Run a package's SRFI 64 tests").args(compile_options()).args([
            operand(
                "PATH",
                "Test programs, or directories of them [default: the package's tests/]",
            )
            .num_args(0..),
            interpret.clone(),
        ]);
    let new = Command::new("new").about("Start a Cargo package that is written in Scheme").args([
        operand("DIR", "The directory to create, which also names the package").required(true),
        flag("lib", "Make a library for Rust to call, instead of a program"),
        option(
            "git",
            "URL",
            "Depend on cargo-scheme in this repository, instead of a copy in vendor/",
        )
        .value_parser(NonEmptyStringValueParser::new()),
    ]);
    let run = compiling("run", "Compile a program and run it").args([
        interpret,
        flag("profile", "Then print the procedures that took the time").conflicts_with("interpret"),
        option("folded", "PATH", "Profile, and write the stacks there too, for a flame graph")
            .value_parser(value_parser!(PathBuf))
            .conflicts_with("interpret"),
        Arg::new("ARGS")
            .help("Arguments for the program")
            .num_args(0..)
            .last(true)
            .value_parser(value_parser!(OsString)),
    ]);
    let repl =
        Command::new("repl").about("Read, evaluate and print").args(language_options()).args([
            operand(
                "FILE",
                "A library, or a program, whose libraries are compiled in and imported",
            ),
            flag("release", "Optimise those libraries").short('r').requires("FILE"),
        ]);
    let eval = Command::new("eval")
        .about("Evaluate expressions, and write the last result")
        .args(language_options())
        .arg(
            Arg::new("EXPR")
                .help("Forms, as in the REPL")
                .num_args(1..)
                .required(true)
                .allow_negative_numbers(true),
        );
    let output = option("output", "PATH", "Where to put it [default: FILE's stem]").short('o');
    let out_dir = option("out-dir", "DIR", "Where to put the workspace").required(true);
    let checked = "A source file, or a directory of libraries [default: the package's]";
    Command::new("cargo-scheme")
        .bin_name("cargo scheme")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Compile Scheme through Rust")
        .after_help(AFTERWORD)
        .styles(STYLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args(common_options().map(|option| option.global(true).help_heading("Common options")))
        .subcommands([
            run,
            compiling("build", "Compile a program to a native executable")
                .arg(output.value_parser(value_parser!(PathBuf)))
                .arg(flag("symbols", "Keep its symbols, for perf and gdb")),
            without_rustc("emit", "Write a program as a Cargo workspace, a crate for each module")
                .arg(out_dir.value_parser(value_parser!(PathBuf))),
            without_rustc(
                "check",
                "Report the errors and warnings of a program, without running it",
            )
            .mut_arg("FILE", |file| file.help(checked)),
            without_rustc("expand", "Print a program with its macros expanded").arg(
                option("stage", "STAGE", "Print it as `--release` has it after a later stage, such as `optimised` or `ir`")
                    .value_parser(PossibleValuesParser::new(generate::stage_names()))
                    .hide_possible_values(true),
            ),
            repl,
            eval,
            new,
            test,
            Command::new("clean").about("Empty the cache"),
            // VS Code's client adds `--stdio`.
            Command::new("lsp")
                .about("Serve an editor, as a language server on standard input and output")
                .args(language_options())
                .arg(flag("stdio", "").hide(true)),
        ])
}

/// A command that takes a source file.
fn compiling(name: &'static str, about: &'static str) -> Command {
    let file = operand(
        "FILE",
        "A program, a library or a script [default: the package's scheme/main.scm]",
    );
    let script = flag("script", "Take FILE for a script, even if it starts as a program does");
    let no_expander =
        flag("no-expander", "Compile loaded files in for good, and refuse code that evaluates");
    Command::new(name).about(about).args([file, script, no_expander]).args(compile_options())
}

/// The same for one that builds nothing. It accepts `--release`, so that one set of options serves all.
fn without_rustc(name: &'static str, about: &'static str) -> Command {
    compiling(name, about)
        .mut_arg("release", |release| release.hide(true))
        .mut_arg("target", |target| target.help("Expand with the features of another platform"))
}

fn compile_options() -> impl Iterator<Item = Arg> {
    let own = [
        flag("release", "Optimise the program, and take longer to compile it").short('r'),
        option("target", "TRIPLE", "Compile for another platform [default: Cargo's build.target]"),
    ];
    own.into_iter().chain(language_options())
}

fn language_options() -> [Arg; 3] {
    [
        Arg::new("library-dir")
            .short('L')
            .value_name("DIR")
            .help("Look for libraries here, after the program's own directory; may be repeated")
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf)),
        flag("built-in-srfis", "Prefer the built-in SRFIs to those in library directories"),
        option(
            "dialect",
            "NAME",
            "The dialect of source that carries no directive: \
             r7rs, r6rs, srfi-83, mzscheme, chez, chez7, tower or ganz [default: chez]",
        )
        .value_parser(str::parse::<Dialect>),
    ]
}

fn common_options() -> [Arg; 6] {
    [
        flag("quiet", "Print no progress and no warnings").short('q').conflicts_with("verbose"),
        flag("verbose", "Say more; repeat it for more still").short('v').action(ArgAction::Count),
        option("color", "WHEN", "When to use colour").value_parser(["auto", "always", "never"]),
        option("message-format", "FMT", "How to print errors").value_parser(["human", "json"]),
        flag("offline", "Keep Cargo off the network"),
        flag("locked", "Fail if a lock file would have to change"),
    ]
}

fn operand(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).help(help).value_parser(value_parser!(PathBuf))
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

const AFTERWORD: &str = "\
Environment:
  CARGO_SCHEME_PATH           More library directories, separated as in PATH
  CARGO_SCHEME_CACHE          The cache directory [default: cargo-scheme in the user's cache]
  CARGO_SCHEME_CACHE_MB       The size to which the cache is kept, in MiB [default: 2048]
  CARGO_SCHEME_HEAP           A cap on a program's heap, such as 512M [default: a quarter of memory]
  CARGO_SCHEME_MACRO_SECONDS  How long one call of a transformer may take [default: 10]
  CARGO_SCHEME_STRESS         1 makes a program unwind and collect all the time

Exit status:
  0   Success, unless the program gave another status to `exit`
  1   The source has an error, a test failed, or a file or a tool could not be used
  2   The command line is wrong
  70  The program raised something that nothing handled

`cargo-scheme FILE ARGS...` runs FILE quietly, so a script can start with `#!/usr/bin/env cargo-scheme`.
`cargo scheme help COMMAND` gives a command's own options.";

/// The colours of Cargo's own help.
const STYLES: Styles = Styles::styled()
    .header(AnsiColor::BrightGreen.on_default().bold())
    .usage(AnsiColor::BrightGreen.on_default().bold())
    .literal(AnsiColor::BrightCyan.on_default().bold())
    .placeholder(AnsiColor::Cyan.on_default());
