//! A profile as a table for people, and as folded stacks for a flame graph.

use std::cmp::Reverse;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::procedures::{Procedure, Row};
use crate::cli::shell::Verbosity;

/// Without `-v`, the table has the procedures whose own or total time is at least this share.
const LEAST_OWN: f64 = 0.005;
const LEAST_TOTAL: f64 = 0.05;
/// With fewer samples, a share may well be out by a tenth of the whole.
const ENOUGH_SAMPLES: usize = 100;
/// A longer name pushes its own place to the right, and no other.
const WIDEST_NAME: usize = 48;

pub struct Profile {
    pub procedures: Vec<Procedure>,
    /// Each is innermost first, is not empty, and has no procedure twice.
    pub stacks: FxHashMap<Vec<Row>, Duration>,
    pub samples: usize,
}

struct Line<'a> {
    procedure: &'a Procedure,
    own: Duration,
    total: Duration,
}

impl Profile {
    /// Those that took any time, the most first.
    fn lines(&self) -> Vec<Line<'_>> {
        let line = |procedure| Line { procedure, own: Duration::ZERO, total: Duration::ZERO };
        let mut lines = Vec::from_iter(self.procedures.iter().map(line));
        for (stack, &time) in &self.stacks {
            lines[stack[0]].own += time;
            stack.iter().for_each(|&row| lines[row].total += time);
        }
        lines.retain(|line| !line.total.is_zero());
        lines.sort_by_key(|line| (Reverse((line.own, line.total)), line.procedure));
        lines
    }

    pub fn table(&self, verbosity: Verbosity) -> String {
        let (all, whole) = (self.lines(), self.stacks.values().sum::<Duration>());
        if all.is_empty() {
            return "profile: the program ended before the first sample\n".into();
        }
        let share = |time: Duration| time.div_duration_f64(whole);
        let percent = |time| format!("{:.1}%", 100.0 * share(time));
        let collector = all.iter().find(|line| line.procedure.name == "(collector)");
        let mut text = format!(
            "profile: {:.2} s of processor time in {} sample{}, {} of it in the collector\n",
            whole.as_secs_f64(),
            self.samples,
            if self.samples == 1 { "" } else { "s" },
            percent(collector.map_or(Duration::ZERO, |line| line.own)),
        );
        let (shown, hidden): (Vec<_>, Vec<_>) = all.iter().partition(|line| {
            matches!(verbosity, Verbosity::Verbose(_))
                || share(line.own) >= LEAST_OWN
                || share(line.total) >= LEAST_TOTAL
        });
        let width = shown.iter().map(|line| line.procedure.name.chars().count()).max();
        let width = width.unwrap_or(0).min(WIDEST_NAME);
        let mut row = |own: &str, total: &str, name: &str, place: &str| {
            text += format!("{own:>7} {total:>7}  {name:width$}  {place}").trim_end();
            text.push('\n');
        };
        row("own", "total", "procedure", "");
        for Line { procedure, own, total } in shown {
            row(&percent(*own), &percent(*total), &procedure.name, &procedure.place);
        }
        if !hidden.is_empty() {
            let own = percent(hidden.iter().map(|line| line.own).sum());
            row(&own, "", &format!("({} more, which -v lists)", hidden.len()), "");
        }
        if self.samples < ENOUGH_SAMPLES {
            text += "note: these are few samples, so the shares are rough\n";
        }
        text
    }

    /// A line for each stack: its procedures from the outermost, and then its microseconds.
    pub fn folded(&self) -> String {
        let frame = |&row: &Row| {
            let Procedure { name, place } = &self.procedures[row];
            let text = if place.is_empty() { name.clone() } else { format!("{name} at {place}") };
            text.replace(|c: char| c == ';' || c.is_control(), "_")
        };
        let line = |(stack, time): (&Vec<Row>, &Duration)| {
            format!(
                "{} {}\n",
                Vec::from_iter(stack.iter().rev().map(frame)).join(";"),
                time.as_micros()
            )
        };
        let mut lines =
            Vec::from_iter(self.stacks.iter().filter(|it| it.1.as_micros() > 0).map(line));
        lines.sort();
        lines.concat()
    }
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use super::*;

    fn profile() -> Profile {
        let rows = [
            ("main", "a.scm:1"),
            ("work;hard", "a.scm:5"),
            ("(collector)", ""),
            ("tiny", "a.scm:9"),
        ];
        let procedures =
            rows.map(|(name, place)| Procedure { name: name.into(), place: place.into() });
        let stacks = [(vec![0], 196), (vec![1, 0], 700), (vec![2], 100), (vec![3, 1, 0], 4)];
        let stacks = stacks.map(|(stack, time)| (stack, Duration::from_millis(time)));
        Profile {
            procedures: procedures.into(),
            stacks: stacks.into_iter().collect(),
            samples: 250,
        }
    }

    #[test]
    fn the_table_has_own_and_total_shares() {
        assert_snapshot!(profile().table(Verbosity::Normal), @r"
        profile: 1.00 s of processor time in 250 samples, 10.0% of it in the collector
            own   total  procedure
          70.0%   70.4%  work;hard    a.scm:5
          19.6%   90.0%  main         a.scm:1
          10.0%   10.0%  (collector)
           0.4%          (1 more, which -v lists)
        ");
    }

    #[test]
    fn folded_stacks_start_from_the_outermost() {
        assert_snapshot!(profile().folded(), @r"
        (collector) 100000
        main at a.scm:1 196000
        main at a.scm:1;work_hard at a.scm:5 700000
        main at a.scm:1;work_hard at a.scm:5;tiny at a.scm:9 4000
        ");
    }
}
