//! How long the collector stops a program whose live data is large, and how much room it takes.

use std::io;

use crate::Bench;
use crate::measure::Job;
use crate::systems::{Mode, Peer, System};

const LIVE_MEGABYTES: [u32; 3] = [100, 750, 1000];

pub fn report(bench: &Bench) -> io::Result<()> {
    let source = bench.sources.join("scaling/pauses.sps");
    let chez = Peer::Chez.is_installed().then_some(System::Peer(Peer::Chez));
    let mut jobs = Vec::new();
    for system in [System::Ours(Mode::Release)].into_iter().chain(chez) {
        jobs.push((system.name(), system.build(bench, &source)?));
    }
    println!("\n| live MB | system  | longest pause, ms | peak memory / live |");
    println!("|--:|---|--:|--:|");
    for live in LIVE_MEGABYTES {
        for (name, job) in &jobs {
            let (pause, megabytes) = least(&job.clone().args([live.to_string()]), bench.runs)?;
            let room = megabytes / f64::from(live);
            println!("| {live:>7} | {name:<7} | {pause:>17.1} | {room:>18.2} |");
        }
    }
    Ok(())
}

/// The longest pause and the peak memory, each the least of several runs. A gap in real time may
/// be the machine's doing, but a collector's comes in every run.
fn least(job: &Job, runs: u32) -> io::Result<(f64, f64)> {
    let (mut pause, mut megabytes) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..runs {
        let (cost, output) = job.run()?;
        let Ok(milliseconds) = output.trim().parse::<f64>() else {
            return Err(io::Error::other(format!("{output:?} is not the length of a pause")));
        };
        pause = pause.min(milliseconds);
        megabytes = megabytes.min(cost.megabytes);
    }
    Ok((pause, megabytes))
}
