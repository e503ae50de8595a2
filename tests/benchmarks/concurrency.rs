//! Threads beside Racket's and Gambit's, the memory of threads that wait, and `parallel-map` beside `map`.
//!
//! The programs in `concurrency/` time their own jobs, as those in `libraries/` do.

use std::path::Path;
use std::{fs, io};

use crate::Bench;
use crate::libraries::{Timing, least};
use crate::measure::Job;
use crate::systems::{Peer, executable};

pub fn report(bench: &Bench) -> io::Result<()> {
    let directory = &bench.directory("concurrency")?;
    for entry in fs::read_dir(bench.sources.join("concurrency"))? {
        let entry = entry?;
        fs::copy(entry.path(), directory.join(entry.file_name()))?;
    }
    let build = |name: &str| {
        let source = format!("{name}.scm");
        bench.cargo_scheme(directory, &["build", "--release", "-o", name, &source]).run()?;
        io::Result::Ok(Job::new(directory, executable(directory, name)).limited())
    };

    let peers = [racket(directory), gambit(directory)?];
    let time = |job: Option<Job>| job.map(|job| least(&job, 1, bench.runs)).transpose();
    let peers = peers.into_iter().map(time).collect::<io::Result<Vec<_>>>()?;
    println!("\n| job | ms | to Racket | to Gambit |\n|---|--:|--:|--:|");
    for (index, own) in least(&build("threads")?, 1, bench.runs)?.iter().enumerate() {
        print!("| {} | {:.0} |", own.job, own.milliseconds);
        for peer in &peers {
            match peer {
                Some(jobs) => print!(" {:.2} |", ratio(own, &jobs[index])?),
                None => print!(" - |"),
            }
        }
        println!();
    }

    let peak = build("waiting")?.check("100000")?.megabytes;
    println!("\n100,000 waiting threads take {peak:.0} MB.");
    let maps = least(&build("mapping")?, 1, bench.runs)?;
    println!("`parallel-map` takes {:.2} of the time of `map`.", ratio(&maps[1], &maps[0])?);
    Ok(())
}

fn ratio(own: &Timing, other: &Timing) -> io::Result<f64> {
    if own.check != other.check {
        return Err(io::Error::other(format!("the results of `{}` differ", own.job)));
    }
    Ok(own.milliseconds / other.milliseconds)
}

fn racket(directory: &Path) -> Option<Job> {
    Some(Job::new(directory, Peer::Racket.command()?).args(["threads.rkt"]))
}

fn gambit(directory: &Path) -> io::Result<Option<Job>> {
    let Some(compiler) = Peer::Gambit.command() else { return Ok(None) };
    Job::new(directory, compiler).args(["-exe", "-o", "gambit", "gambit.scm"]).run()?;
    Ok(Some(Job::new(directory, executable(directory, "gambit"))))
}
