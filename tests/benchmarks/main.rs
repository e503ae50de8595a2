//! Times the programs in `programs/` beside other Schemes, and the compiler itself. See README.md.

mod chart;
mod comparison;
mod concurrency;
mod editing;
mod growth;
mod idioms;
mod latency;
mod libraries;
mod measure;
mod pauses;
mod server;
mod systems;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use clap::{Arg, ArgAction, ArgMatches, value_parser};

use comparison::Comparison;
use systems::{Mode, Peer, System};

const MEASURES: [&str; 12] = [
    "release",
    "default",
    "interpret",
    "idioms",
    "libraries",
    "concurrency",
    "server",
    "scaling",
    "pauses",
    "latency",
    "compile",
    "editing",
];

/// The rounds of each program where it is compiled, and where it is interpreted.
const ROUNDS: u32 = 10;
const SLOW_ROUNDS: u32 = 2;

/// What every measure needs.
pub struct Bench {
    pub compiler: PathBuf,
    pub sources: PathBuf,
    pub scratch: PathBuf,
    /// How many times each program runs. The fastest run counts.
    pub runs: u32,
}

fn command() -> clap::Command {
    let option = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    clap::Command::new("cargo bench --bench programs --")
        .arg(
            Arg::new("FILTER")
                .num_args(0..)
                .help("Only the programs or idioms whose names hold one"),
        )
        .arg(
            option("measure", "LIST", "What to measure")
                .value_delimiter(',')
                .value_parser([&MEASURES[..], &["all"]].concat())
                .default_value("release"),
        )
        .arg(
            option("peers", "LIST", "The other Schemes [default: all that are installed]")
                .value_delimiter(',')
                .value_parser(Peer::COMPILERS.map(Peer::name)),
        )
        .arg(
            option("runs", "N", "Take the fastest of N runs")
                .value_parser(value_parser!(u32).range(1..))
                .default_value("3"),
        )
        .arg(option("chart", "FILE", "Draw `release` as SVG").value_parser(value_parser!(PathBuf)))
        .arg(
            option("compiler", "FILE", "Another build of cargo-scheme")
                .value_parser(value_parser!(PathBuf)),
        )
        .arg(Arg::new("bench").long("bench").action(ArgAction::SetTrue).hide(true))
}

fn main() -> ExitCode {
    // Only `cargo bench` passes this flag; `cargo test --all-targets` must not start a run.
    if !env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    match run(&command().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &ArgMatches) -> io::Result<()> {
    let list = |name| options.get_many::<String>(name).into_iter().flatten().collect::<Vec<_>>();
    let wanted = |measure| list("measure").iter().any(|m| *m == measure || *m == "all");
    // Cargo starts a benchmark in its package, but people type paths from the repository's root.
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?;
    let path = |name| options.get_one::<PathBuf>(name).map(|path| root.join(path));
    let bench = Bench {
        compiler: path("compiler").unwrap_or(env!("CARGO_BIN_EXE_cargo-scheme").into()),
        sources: root.join("tests/benchmarks"),
        scratch: Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmarks"),
        runs: *options.get_one("runs").expect("it has a default"),
    };
    let filters = list("FILTER");
    let chosen = list("peers");
    let mut peers = Peer::COMPILERS.to_vec();
    peers.retain(|peer| chosen.is_empty() || chosen.iter().any(|name| *name == peer.name()));

    let compare = |mode, peers: &[Peer], rounds| {
        let peers = peers.iter().copied().filter(|peer| peer.is_installed());
        let systems = [System::Ours(mode)].into_iter().chain(peers.map(System::Peer));
        Comparison::run(&bench, systems.collect(), &program_names(&bench, &filters)?, rounds)
    };
    if wanted("release") {
        let comparison = compare(Mode::Release, &peers, ROUNDS)?;
        if let Some(file) = path("chart") {
            fs::write(file, chart::draw(&comparison)?)?;
        }
    }
    if wanted("default") {
        compare(Mode::Default, &[Peer::Chez], ROUNDS)?;
    }
    if wanted("interpret") {
        compare(Mode::Interpret, &[Peer::Petite], SLOW_ROUNDS)?;
    }
    if wanted("idioms") {
        idioms::report(&bench, &filters)?;
    }
    if wanted("libraries") {
        libraries::report(&bench)?;
    }
    if wanted("concurrency") {
        concurrency::report(&bench)?;
    }
    if wanted("server") {
        server::report(&bench)?;
    }
    if wanted("scaling") {
        growth::of_data(&bench)?;
    }
    if wanted("pauses") {
        pauses::report(&bench)?;
    }
    if wanted("latency") {
        latency::report(&bench)?;
    }
    if wanted("compile") {
        growth::of_source(&bench)?;
    }
    if wanted("editing") {
        editing::report(&bench)?;
    }
    Ok(())
}

fn program_names(bench: &Bench, filters: &[&String]) -> io::Result<Vec<String>> {
    let mut names = bench.programs_in("programs")?;
    names.retain(|name| filters.is_empty() || filters.iter().any(|filter| name.contains(*filter)));
    if names.is_empty() {
        return Err(io::Error::other("no program has such a name"));
    }
    Ok(names)
}

impl Bench {
    /// The names of the programs in a folder of the sources, in order.
    pub fn programs_in(&self, folder: &str) -> io::Result<Vec<String>> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.sources.join(folder))? {
            if let Some(name) = entry?.file_name().to_string_lossy().strip_suffix(".sps") {
                names.push(name.to_owned());
            }
        }
        names.sort();
        Ok(names)
    }

    /// An empty directory of that name.
    pub fn directory(&self, name: &str) -> io::Result<PathBuf> {
        let directory = self.scratch.join(name);
        if directory.exists() {
            fs::remove_dir_all(&directory)?;
        }
        fs::create_dir_all(&directory)?;
        Ok(directory)
    }
}
