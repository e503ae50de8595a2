//! Times the small loops in `idioms/` beside Chez Scheme, to find those that are far slower.

use std::collections::BTreeMap;
use std::io;

use crate::Bench;
use crate::comparison::geometric_mean;
use crate::measure::Job;
use crate::systems::{Mode, Peer, System};

/// The least time for which each loop runs.
const MILLISECONDS: &str = "20";

/// The nanoseconds of a turn, by the idiom's name.
type Times = BTreeMap<String, f64>;

struct Row {
    name: String,
    ours: f64,
    chez: f64,
}

impl Row {
    fn ratio(&self) -> f64 {
        self.ours / self.chez
    }
}

/// A filter is the name of a file, or a part of the names of some idioms.
pub fn report(bench: &Bench, filters: &[&String]) -> io::Result<()> {
    if !Peer::Chez.is_installed() {
        eprintln!("warning: the idioms are left out, since Chez Scheme is not installed");
        return Ok(());
    }
    let mut rows = Vec::new();
    for theme in bench.programs_in("idioms")? {
        let is_named = filters.iter().any(|filter| filter.as_str() == theme);
        let words: &[&String] = if is_named { &[] } else { filters };
        rows.extend(measure(bench, &theme, words)?);
    }
    rows.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
    let (Some(worst), Some(mean)) = (rows.last(), geometric_mean(rows.iter().map(Row::ratio)))
    else {
        eprintln!("warning: no idiom has such a name");
        return Ok(());
    };

    println!("\n| {:<50} | {:>12} | {:>12} | {:>6} |", "idiom", "ns", "ns in chez", "ratio");
    println!("|---|--:|--:|--:|");
    for row @ Row { name, ours, chez } in &rows {
        println!("| {name:<50} | {ours:>12.1} | {chez:>12.1} | {:>6.2} |", row.ratio());
    }
    println!("\nThe geometric mean of {} ratios is {mean:.2}.", rows.len());
    println!("The worst is {:.2}, for {}.", worst.ratio(), worst.name);
    Ok(())
}

/// The idioms of one file whose names hold one of `words`, or all of them if there are no words.
fn measure(bench: &Bench, theme: &str, words: &[&String]) -> io::Result<Vec<Row>> {
    let source = bench.sources.join(format!("idioms/{theme}.sps"));
    let build = |system: System| system.build(bench, &source);
    let chez = build(System::Peer(Peer::Chez))?;
    // Our build is the slow one, so Chez says first whether the file has anything to run.
    if !words.is_empty() && chez.clone().args(["0"]).args(words).run()?.1.is_empty() {
        return Ok(Vec::new());
    }
    let jobs = [build(System::Ours(Mode::Release))?, chez];
    let jobs = jobs.map(|job| job.args([MILLISECONDS]).args(words));

    // The systems take turns, so that a busy spell of the machine slows them alike.
    let mut times = [Times::new(), Times::new()];
    for _ in 0..bench.runs {
        for (job, best) in jobs.iter().zip(&mut times) {
            keep_fastest(job, best)?;
        }
    }
    let [ours, chez] = times;
    if !ours.keys().eq(chez.keys()) {
        return Err(io::Error::other(format!("{theme}: the two systems ran different idioms")));
    }
    let pairs = ours.into_iter().zip(chez.into_values());
    Ok(pairs
        .map(|((name, ours), chez)| Row { name: format!("{theme}: {name}"), ours, chez })
        .collect())
}

fn keep_fastest(job: &Job, best: &mut Times) -> io::Result<()> {
    let (_, output) = job.run()?;
    for line in output.lines() {
        let (name, time) = parse(line)
            .ok_or_else(|| io::Error::other(format!("{line:?} is not a name and a time")))?;
        let least = best.entry(name.to_owned()).or_insert(time);
        *least = least.min(time);
    }
    Ok(())
}

fn parse(line: &str) -> Option<(&str, f64)> {
    let (name, time) = line.split_once('\t')?;
    Some((name, time.parse().ok()?))
}
