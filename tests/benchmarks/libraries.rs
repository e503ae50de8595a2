//! Regular expressions and JSON beside Racket's and Python's, and at ten times the input.
//!
//! Each program in `libraries/` times its own jobs, and prints a line for each: the name, the
//! milliseconds and a check of the result.

use std::{fs, io};

use crate::Bench;
use crate::measure::{Job, is_on_path};
use crate::systems::executable;

const SUBJECTS: [&str; 2] = ["regex", "json"];
const PEERS: [(&str, &str); 2] = [("racket", "rkt"), ("python3", "py")];

pub struct Timing {
    pub job: String,
    pub milliseconds: f64,
    pub check: String,
}

pub fn report(bench: &Bench) -> io::Result<()> {
    println!("\n| job | ms | to Racket | to Python | at ten times the input |");
    println!("|---|--:|--:|--:|--:|");
    for subject in SUBJECTS {
        let directory = bench.directory(subject)?;
        let copy = |ending: &str| {
            let name = format!("{subject}-jobs.{ending}");
            let source = bench.sources.join(format!("libraries/{subject}.{ending}"));
            fs::copy(source, directory.join(&name)).map(|_| name)
        };
        bench
            .cargo_scheme(&directory, &["build", "--release", "-o", "ours", &copy("scm")?])
            .run()?;
        let program = Job::new(&directory, executable(&directory, "ours"));
        let (ours, larger) = (least(&program, 1, bench.runs)?, least(&program, 10, bench.runs)?);
        let mut peers = Vec::new();
        for (command, ending) in PEERS {
            let job = Job::new(&directory, command).args([copy(ending)?]);
            peers.push(if is_on_path(command) { least(&job, 1, bench.runs)? } else { Vec::new() });
        }
        for (index, own) in ours.iter().enumerate() {
            print!("| {subject}: {} | {:.0} |", own.job, own.milliseconds);
            for peer in &peers {
                match peer.get(index) {
                    Some(peer) if peer.check != own.check => {
                        return Err(io::Error::other(format!(
                            "the results of `{}` differ",
                            own.job
                        )));
                    }
                    Some(peer) => print!(" {:.2} |", own.milliseconds / peer.milliseconds),
                    None => print!(" - |"),
                }
            }
            println!(" {:.1} |", larger[index].milliseconds / own.milliseconds);
        }
    }
    Ok(())
}

/// The jobs of `program`, each with its least time in several runs.
pub fn least(program: &Job, scale: u32, runs: u32) -> io::Result<Vec<Timing>> {
    let run = || {
        let (_, output) = program.clone().args([scale.to_string()]).run()?;
        let timings: Option<Vec<_>> = output.lines().map(parse).collect();
        timings.ok_or_else(|| io::Error::other(format!("{output:?} is not a list of jobs")))
    };
    let mut best = run()?;
    for _ in 1..runs {
        for (best, again) in best.iter_mut().zip(run()?) {
            best.milliseconds = best.milliseconds.min(again.milliseconds);
        }
    }
    Ok(best)
}

fn parse(line: &str) -> Option<Timing> {
    let (job, rest) = line.split_once('\t')?;
    let (milliseconds, check) = rest.split_once('\t')?;
    Some(Timing { job: job.into(), milliseconds: milliseconds.parse().ok()?, check: check.into() })
}
