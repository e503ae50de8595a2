//! How costs grow with ten times the data, and with ten times the source.

use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io};

use crate::Bench;
use crate::measure::{Cost, Job};
use crate::systems::{Mode, System, executable};

/// The programs in `scaling/`, and the smaller size of each. Each prints the size that it is given.
const DATA: [(&str, u64); 3] =
    [("live-heap", 2_000_000), ("list-length", 500_000), ("table-size", 200_000)];

/// Writes `main.scm` and its libraries at some size, and gives the number that it prints.
/// The last argument is a number to put in every file, so that no cache has seen it.
type Generator = fn(&Path, u64, u64) -> io::Result<u64>;

const SOURCES: [(&str, u64, Generator); 6] = [
    ("definitions", 200, definitions),
    ("modules", 5, modules),
    ("one procedure", 200, long_procedure),
    ("case keys", 300, wide_case),
    ("or arms", 300, wide_or),
    ("nesting", 300, deep_expression),
];

const IMPORTS: &str = "(scheme base) (scheme write) (scheme process-context)";
/// Zero, but the optimiser cannot know that.
const UNKNOWN: &str = "(- (length (command-line)) 1)";

pub fn of_data(bench: &Bench) -> io::Result<()> {
    print_heading("run");
    for (name, size) in DATA {
        let source = bench.sources.join(format!("scaling/{name}.sps"));
        let job = System::Ours(Mode::Release).build(bench, &source)?;
        print_row(name, size, |size| {
            job.clone().args([size.to_string()]).fastest(bench.runs, &size.to_string())
        })?;
    }
    Ok(())
}

pub fn of_source(bench: &Bench) -> io::Result<()> {
    print_heading("build");
    for mode in [Mode::Default, Mode::Release] {
        let build = |generate: Generator, size| {
            let directory = bench.directory("growth")?;
            let expected = generate(&directory, size, novelty())?;
            let job = bench.cargo_scheme(&directory, &["build", "main.scm"]).args(mode.flag());
            let (cost, _) = job.run()?;
            Job::new(&directory, executable(&directory, "main")).check(&expected.to_string())?;
            Ok(cost)
        };
        // This puts the runtime in the cache.
        build(definitions, 1)?;
        for (name, size, generate) in SOURCES {
            let name = format!("{name}, {}", System::Ours(mode).name());
            print_row(&name, size, |size| build(generate, size))?;
        }
    }
    Ok(())
}

fn print_heading(what: &str) {
    println!("\n| {what:<22} |    size | seconds |     MB | time at 10× | memory at 10× |");
    println!("|---|--:|--:|--:|--:|--:|");
}

fn print_row(name: &str, size: u64, cost: impl Fn(u64) -> io::Result<Cost>) -> io::Result<()> {
    let (Cost { seconds, megabytes }, large) = (cost(size)?, cost(size * 10)?);
    let (time, memory) = (large.seconds / seconds, large.megabytes / megabytes);
    print!("| {name:<22} | {size:>7} | {seconds:>7.2} | {megabytes:>6.1} |");
    println!(" {time:>11.1} | {memory:>13.1} |");
    Ok(())
}

/// A number that differs from call to call.
pub fn novelty() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_micros() as u64)
}

/// A procedure that adds one to a small number, and is too large to be inlined.
fn procedure(name: &str, novelty: u64) -> String {
    format!(
        "(define ({name} n)
           (cond ((pair? n) (cons ({name} (car n)) ({name} (cdr n))))
                 ((> n {novelty}) (error \"too large\" '{name} n))
                 (else (+ n 1))))\n"
    )
}

/// Defines `all` as a list of `count` procedures.
fn procedures(all: &str, count: u64, novelty: u64) -> String {
    let names: Vec<_> = (0..count).map(|i| format!("step-{i}")).collect();
    let definitions: String = names.iter().map(|name| procedure(name, novelty)).collect();
    format!("{definitions}(define {all} (list {}))\n", names.join(" "))
}

fn apply_each(procedures: &str) -> String {
    format!("(do ((fs {procedures} (cdr fs)) (n {UNKNOWN} ((car fs) n))) ((null? fs) (write n)))")
}

fn definitions(directory: &Path, count: u64, novelty: u64) -> io::Result<u64> {
    let (all, run) = (procedures("all", count, novelty), apply_each("all"));
    fs::write(directory.join("main.scm"), format!("(import {IMPORTS})\n{all}{run}"))?;
    Ok(count)
}

fn modules(directory: &Path, count: u64, novelty: u64) -> io::Result<u64> {
    const PROCEDURES: u64 = 10;
    let names: Vec<_> = (0..count).map(|i| format!("part-{i}")).collect();
    for name in &names {
        let body = procedures(name, PROCEDURES, novelty);
        let library = format!(
            "(define-library ({name}) (export {name}) (import (scheme base)) (begin {body}))"
        );
        fs::write(directory.join(format!("{name}.sld")), library)?;
    }
    let (imports, run) = (names.join(") ("), apply_each(&format!("(append {})", names.join(" "))));
    fs::write(directory.join("main.scm"), format!("(import {IMPORTS} ({imports}))\n{run}"))?;
    Ok(count * PROCEDURES)
}

/// Writes a program that prints `body` for an `n` of zero. The body must call `step`, or the
/// novelty could be optimised away.
fn one_procedure(directory: &Path, body: &str, novelty: u64) -> io::Result<()> {
    let (step, run) = (procedure("step", novelty), apply_each("(list long)"));
    let program = format!("(import {IMPORTS})\n{step}(define (long n) {body})\n{run}");
    fs::write(directory.join("main.scm"), program)
}

fn long_procedure(directory: &Path, length: u64, novelty: u64) -> io::Result<u64> {
    let bindings: String =
        (0..length).map(|i| format!("(n (if (< n {i}) (* n {i}) (step n)))\n")).collect();
    one_procedure(directory, &format!("(let* ({bindings}) n)"), novelty)?;
    Ok(length)
}

fn wide_case(directory: &Path, keys: u64, novelty: u64) -> io::Result<u64> {
    let clauses: String = (1..=keys).map(|k| format!("(({k}) (+ n {k}))\n")).collect();
    one_procedure(directory, &format!("(step (case (+ n {keys}) {clauses} (else 0)))"), novelty)?;
    Ok(keys + 1)
}

fn wide_or(directory: &Path, count: u64, novelty: u64) -> io::Result<u64> {
    let arms: String = (1..count).map(|k| format!("(and (= n {k}) (* n {k}))\n")).collect();
    one_procedure(directory, &format!("(step (or {arms} {count}))"), novelty)?;
    Ok(count + 1)
}

fn deep_expression(directory: &Path, depth: u64, novelty: u64) -> io::Result<u64> {
    let openings: String = (1..=depth).map(|k| format!("(if (= n {k}) 0 (+ 1\n")).collect();
    let closings = "))".repeat(depth as usize);
    one_procedure(directory, &format!("{openings}(step n){closings}"), novelty)?;
    Ok(depth + 1)
}
