//! What hello-world costs: to start, to store, and to `run` before and after an edit.

use std::time::Instant;
use std::{fs, io};

use crate::Bench;
use crate::growth::novelty;
use crate::measure::{Job, is_on_path};
use crate::systems::{Peer, executable};

const GREETING: &str = "Hello, world!";

pub fn report(bench: &Bench) -> io::Result<()> {
    let directory = bench.directory("latency")?;
    let write_hello = |greeting: &str| {
        let program = format!("(import (scheme base) (scheme write))\n(display {greeting:?})\n");
        fs::write(directory.join("hello.scm"), program)
    };
    // A cache of its own, which starts empty.
    let cargo_scheme = |arguments: &[&str]| {
        bench.cargo_scheme(&directory, arguments).env("CARGO_SCHEME_CACHE", directory.join("cache"))
    };
    let run = cargo_scheme(&["run", "hello.scm"]);
    let rustc = Job::new(&directory, "rustc").args(["rust.rs"]);
    write_hello(GREETING)?;
    fs::write(directory.join("rust.rs"), format!("fn main() {{ print!({GREETING:?}); }}\n"))?;
    fs::write(directory.join("chez.ss"), format!("(display {GREETING:?})\n"))?;

    println!("\n| {:<28} | {:>10} | {:<25} | ratio |", "hello-world", "ours", "beside");
    println!("|---|--:|---|--:|");
    let start = Instant::now();
    let first = run.check(GREETING)?.seconds;
    let elapsed = format!("{:.1} s elapsed", start.elapsed().as_secs_f64());
    print_row("`run` on an empty cache", &format!("{first:.1} s"), &elapsed, "");

    let chez = Peer::Chez.command().map(|chez| Job::new(&directory, chez));
    let unchanged = median(21, || Ok(run.check(GREETING)?.seconds))?;
    if let Some(chez) = chez.map(|job| job.args(["--script", "chez.ss"]).limited()) {
        let script = median(21, || Ok(chez.check(GREETING)?.seconds))?;
        print_times("`run`, unchanged", unchanged, "`chez --script`", script);
    } else {
        print_row("`run`, unchanged", &milliseconds(unchanged), "", "");
    }

    let edited = median(5, || {
        let greeting = format!("Hello, {}!", novelty());
        write_hello(&greeting)?;
        Ok(run.check(&greeting)?.seconds)
    })?;
    print_times(
        "`run` after an edit",
        edited,
        "`rustc`",
        median(5, || Ok(rustc.run()?.0.seconds))?,
    );

    write_hello(GREETING)?;
    cargo_scheme(&["build", "--release", "hello.scm"]).run()?;
    rustc.args(["-O"]).run()?;
    let [ours, rust] = ["hello", "rust"].map(|name| executable(&directory, name));
    let start_of = |file| median(201, || Ok(Job::new(&directory, file).check(GREETING)?.seconds));
    print_times("start of the executable", start_of(&ours)?, "Rust's", start_of(&rust)?);

    if is_on_path("strip") {
        Job::new(&directory, "strip").args([&ours, &rust]).run()?;
        let (ours, rust) = (ours.metadata()?.len() / 1000, rust.metadata()?.len() / 1000);
        let ratio = format!("{:.2}", ours as f64 / rust as f64);
        print_row(
            "its size, stripped",
            &format!("{ours} kB"),
            &format!("Rust's, {rust} kB"),
            &ratio,
        );
    }
    Ok(())
}

fn median(count: usize, seconds: impl Fn() -> io::Result<f64>) -> io::Result<f64> {
    let mut times = (0..count).map(|_| seconds()).collect::<io::Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[count / 2])
}

fn milliseconds(seconds: f64) -> String {
    format!("{:.2} ms", seconds * 1e3)
}

fn print_times(what: &str, ours: f64, other: &str, theirs: f64) {
    let beside = format!("{other}, {}", milliseconds(theirs));
    print_row(what, &milliseconds(ours), &beside, &format!("{:.2}", ours / theirs));
}

fn print_row(what: &str, ours: &str, beside: &str, ratio: &str) {
    println!("| {what:<28} | {ours:>10} | {beside:<25} | {ratio:>5} |");
}
