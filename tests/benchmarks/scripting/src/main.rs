//! Times each job in each language, checks that all agree, and prints our time as a ratio to theirs.

mod lua;
mod rhai;
mod scheme;
mod steel;

use std::time::{Duration, Instant};

/// The struct that a job passes.
#[derive(Clone)]
struct Line {
    sku: String,
    price: i64,
    quantity: i64,
}

/// An instance of a language, which has loaded the jobs.
trait Language {
    fn name(&self) -> &'static str;
    fn compute(&mut self, function: &str, argument: i64) -> i64;
    fn total(&mut self, line: Line) -> i64;
    /// Sums the numbers below `count`, with a call to Rust for each.
    fn call_host(&mut self, count: i64) -> i64;
    /// Makes another instance, and has it define a short function and call it.
    fn start(&self) -> i64;
}

type Job = fn(&mut dyn Language) -> i64;

const JOBS: [(&str, Job); 6] = [
    ("recursion", |it| it.compute("fib", 24)),
    ("an array", |it| it.compute("sieve", 100_000)),
    ("floats", |it| it.compute("orbits", 100_000)),
    ("passing structs", |it| {
        (0..10_000).map(|price| it.total(Line { sku: "tea".into(), price, quantity: 3 })).sum()
    }),
    ("calling the host", |it| it.call_host(100_000)),
    ("starting", |it| it.start()),
];

/// The result, and the least time of as many runs as fit half a second.
fn time(job: Job, language: &mut dyn Language) -> (i64, Duration) {
    let (first, result, mut best) = (Instant::now(), job(language), Duration::MAX);
    while best == Duration::MAX || first.elapsed() < Duration::from_millis(500) {
        let start = Instant::now();
        assert_eq!(job(language), result);
        best = best.min(start.elapsed());
    }
    (result, best)
}

fn main() {
    let mut languages: [Box<dyn Language>; 5] = [
        Box::new(scheme::Evaluated::new()),
        Box::new(scheme::Compiled::new()),
        Box::new(lua::Lua::new()),
        Box::new(rhai::Rhai::new()),
        Box::new(steel::Steel::new()),
    ];
    let seconds = JOBS.map(|(name, job)| {
        let runs = languages.each_mut().map(|it| time(job, &mut **it));
        assert!(runs.iter().all(|run| run.0 == runs[0].0), "{name}: {runs:?}");
        runs.map(|run| run.1.as_secs_f64())
    });
    for (ours, own) in languages.iter().enumerate().take(2) {
        let peers = 2..languages.len();
        let row = |title: &str, cell: &dyn Fn(usize) -> String| {
            let cells = peers.clone().map(|peer| format!("{:>10}", cell(peer)));
            println!("{title:<32}{}", String::from_iter(cells));
        };
        row(&format!("\n{}, as a ratio to", own.name()), &|peer| languages[peer].name().into());
        for ((name, _), times) in JOBS.iter().zip(&seconds) {
            let title = format!("{name} ({:.0} µs)", times[ours] * 1e6);
            row(&title, &|peer| format!("{:.3}", times[ours] / times[peer]));
        }
        row("geometric mean", &|peer| {
            let product: f64 = seconds.iter().map(|times| times[ours] / times[peer]).product();
            format!("{:.3}", product.powf(1.0 / JOBS.len() as f64))
        });
    }
}
