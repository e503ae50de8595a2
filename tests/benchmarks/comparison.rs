//! Runs each program in several systems, and prints what it costs in the first beside the others.

use std::{fs, io};

use crate::Bench;
use crate::measure::Cost;
use crate::systems::System;

pub struct Comparison {
    /// Ours, and then the peers.
    pub systems: Vec<System>,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub program: String,
    /// For each system, unless it could not run the program.
    pub costs: Vec<Option<Cost>>,
}

impl Comparison {
    /// Prints a Markdown table as it goes. A peer's failure is a gap in it, and ours is an error.
    pub fn run(
        bench: &Bench,
        systems: Vec<System>,
        programs: &[String],
        rounds: u32,
    ) -> io::Result<Comparison> {
        let mut comparison = Comparison { systems, rows: Vec::new() };
        comparison.print_heading();
        for program in programs {
            let row = comparison.measure(bench, program, rounds)?;
            let ours = row.costs[0].expect("our failures are errors");
            print!("| {program:<14} | {:>7.2} | {:>6.1} |", ours.seconds, ours.megabytes);
            comparison.print_ratios(|peer, part| row.ratio(0, peer, part));
            comparison.rows.push(row);
        }
        print!("| {:<14} | {:>7} | {:>6} |", "geometric mean", "", "");
        comparison.print_ratios(|peer, part| comparison.mean_ratio(0, peer, part));
        Ok(comparison)
    }

    fn measure(&self, bench: &Bench, program: &str, rounds: u32) -> io::Result<Row> {
        let source = bench.sources.join(format!("programs/{program}.sps"));
        let expected = fs::read_to_string(source.with_extension("out"))?;
        let mut jobs = Vec::new();
        for &system in &self.systems {
            let job = excuse_peer(system, program, system.build(bench, &source))?;
            jobs.push(job.map(|job| job.args([rounds.to_string()])));
        }
        // The systems take turns, so that a busy spell of the machine slows them alike.
        let mut costs: Vec<Option<Cost>> = vec![None; jobs.len()];
        for _ in 0..bench.runs {
            for ((&system, slot), best) in self.systems.iter().zip(&mut jobs).zip(&mut costs) {
                let Some(job) = slot else { continue };
                match excuse_peer(system, program, job.check(&expected))? {
                    Some(cost) => *best = Some(best.map_or(cost, |best| best.faster(cost))),
                    None => (*slot, *best) = (None, None),
                }
            }
        }
        Ok(Row { program: program.to_owned(), costs })
    }

    /// The geometric mean of [`Row::ratio`], over the programs that both systems ran.
    pub fn mean_ratio(&self, system: usize, base: usize, part: Part) -> Option<f64> {
        geometric_mean(self.rows.iter().filter_map(|row| row.ratio(system, base, part)))
    }

    fn print_heading(&self) {
        print!("\n| {:<14} | seconds |     MB |", self.systems[0].name());
        for part in ["time", "memory"] {
            for peer in &self.systems[1..] {
                print!(" {:>16} |", format!("{part} / {}", peer.name()));
            }
        }
        println!("\n|---|--:|--:|{}", "--:|--:|".repeat(self.systems.len() - 1));
    }

    fn print_ratios(&self, ratio: impl Fn(usize, Part) -> Option<f64>) {
        for part in [TIME, MEMORY] {
            for peer in 1..self.systems.len() {
                print!(" {:>16} |", ratio(peer, part).map_or("-".into(), |r| format!("{r:.2}")));
            }
        }
        println!();
    }
}

pub type Part = fn(Cost) -> f64;
pub const TIME: Part = |cost| cost.seconds;
pub const MEMORY: Part = |cost| cost.megabytes;

impl Row {
    pub fn ratio(&self, system: usize, base: usize, part: Part) -> Option<f64> {
        Some(part(self.costs[system]?) / part(self.costs[base]?))
    }
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    let count = logarithms.len();
    (count > 0).then(|| (logarithms.iter().sum::<f64>() / count as f64).exp())
}

fn excuse_peer<T>(system: System, program: &str, result: io::Result<T>) -> io::Result<Option<T>> {
    match (result, system) {
        (Ok(value), _) => Ok(Some(value)),
        (Err(error), System::Ours(_)) => Err(io::Error::other(format!("{program}: {error}"))),
        (Err(error), System::Peer(peer)) => {
            let reason = error.to_string().lines().take(3).collect::<Vec<_>>().join(" ");
            eprintln!("warning: {} cannot run {program}: {reason}", peer.name());
            Ok(None)
        }
    }
}
