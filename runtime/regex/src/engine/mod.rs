//! Matching: which engine does what.
//!
//! | the pattern | where a match is | its groups |
//! |---|---|---|
//! | is regular | the DFAs | the backtracker while it keeps pace with the text, and then a Pike VM |
//! | is not | the backtracker, up to its limits | the same |
//!
//! So a regular pattern takes linear time. All of them read the [`Subject`] in place and keep
//! nothing of it, so a search costs what it reads, and a string may change between two.

mod alphabet;
mod automata;
mod backtracker;
mod program;
mod subject;

use std::ops::Range;

pub use subject::{Bytes, Subject};

use self::automata::{Automata, Scan};
use self::backtracker::{Backtracker, Budget};
use crate::limits::{self, Excess};
use crate::pattern::{Pattern, Preference};
use crate::set::Set;

/// The steps that the backtracker starts with where an automaton can take over from it.
const TRIAL_STEPS: u64 = 10_000;
/// What it costs to start a DFA, as a number of characters read.
const START_COST: usize = 4;
/// How many more characters failed attempts may read than a search has passed.
const WASTE_ALLOWED: usize = 64;

/// The start or the end of a group, if it has matched.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Slot(usize);

impl Slot {
    const UNSET: Slot = Slot(usize::MAX);

    #[inline]
    pub fn get(self) -> Option<usize> {
        (self != Slot::UNSET).then_some(self.0)
    }
}

/// What a caller wants to know of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Bounds,
    Groups,
}

/// The start and the end of a match, and then of each group if they were wanted.
pub type Found<'a> = Result<Option<&'a [Slot]>, Excess>;

pub struct Regex {
    pattern: Pattern,
    initials: Option<Set>,
    is_anchored: bool,
    automata: Option<Automata>,
    /// It is built when it is first needed.
    backtracker: Option<Backtracker>,
    slots: Vec<Slot>,
}

impl Regex {
    pub fn new(pattern: Pattern) -> Result<Regex, Excess> {
        let root = &pattern.root;
        if root.size(&|_| 1) > limits::SIZE {
            return Err(Excess::Size);
        }
        Ok(Regex {
            initials: root.initials(),
            is_anchored: root.is_anchored(),
            automata: root.is_regular().then(|| Automata::new(root)).transpose()?,
            backtracker: None,
            slots: vec![Slot::UNSET; 2 * (pattern.names.len() + 1)],
            pattern,
        })
    }

    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// About how many bytes it takes, once its engines have been built and used.
    pub fn footprint(&self) -> usize {
        (16 << 10) + 256 * self.pattern.root.size(&|set| 1 + set.ranges().len() / 8)
    }

    /// The leftmost match that starts at `from` or later. Assertions see all of `subject`.
    pub fn search(&mut self, subject: &mut impl Subject, from: usize, detail: Detail) -> Found<'_> {
        // A DFA reads past the end of a match, and so may wait for input that never comes.
        if self.automata.is_none()
            || subject.may_wait() && self.pattern.preference == Preference::First
        {
            let steps = if self.automata.is_some() { TRIAL_STEPS } else { limits::STEPS };
            match self.search_by_backtracking(subject, from, steps) {
                Err(_) if self.automata.is_some() => {}
                outcome => return Ok(outcome?.then(|| self.found(detail))),
            }
        }
        let Some(span) = self.search_by_automata(subject, from) else { return Ok(None) };
        self.describe(subject, span, detail)
    }

    /// The match that takes all of `subject`, which has this `length`.
    pub fn match_whole(
        &mut self,
        subject: &mut impl Subject,
        length: usize,
        detail: Detail,
    ) -> Found<'_> {
        let Some(automata) = &mut self.automata else {
            let is_found =
                self.attempt(subject, (0, Some(length)), &mut Budget::new(limits::STEPS, 0))?;
            return Ok(is_found.then(|| self.found(detail)));
        };
        if automata.scan(Scan::Longest, subject, 0).0 != Some(length) {
            return Ok(None);
        }
        self.describe(subject, 0..length, detail)
    }

    /// The first index from `from` on where a match may start.
    #[inline(always)]
    fn candidate(&self, subject: &mut impl Subject, from: usize) -> Option<usize> {
        match &self.initials {
            _ if self.is_anchored => (from == 0).then_some(0),
            Some(initials) => subject.find(initials, from),
            None => (from == 0 || subject.before(from).is_some()).then_some(from),
        }
    }

    fn search_by_backtracking(
        &mut self,
        subject: &mut impl Subject,
        mut from: usize,
        steps: u64,
    ) -> Result<bool, Excess> {
        let mut budget = Budget::new(steps, from);
        while let Some(start) = self.candidate(subject, from) {
            if self.attempt(subject, (start, None), &mut budget)? {
                return Ok(true);
            }
            from = start + 1;
        }
        Ok(false)
    }

    /// To try each candidate in turn takes one pass over a match, but may read the same text again
    /// and again. When it starts to, one scan finds the end of the match and another its start.
    fn search_by_automata(
        &mut self,
        subject: &mut impl Subject,
        from: usize,
    ) -> Option<Range<usize>> {
        let scan = match self.pattern.preference {
            Preference::First => Scan::First,
            Preference::Longest => Scan::Longest,
        };
        let (mut start, mut wasted) = (self.candidate(subject, from)?, 0);
        while wasted <= start - from + WASTE_ALLOWED {
            match self.automata.as_mut()?.scan(scan, subject, start) {
                (Some(end), _) => return Some(start..end),
                (None, stop) => wasted += stop - start + START_COST,
            }
            start = self.candidate(subject, start + 1)?;
        }
        let automata = self.automata.as_mut()?;
        let end = automata.scan(Scan::Leftmost, subject, start).0?;
        let start = automata.scan_back(subject, start, end)?;
        Some(start..if scan == Scan::First { end } else { automata.scan(scan, subject, start).0? })
    }

    /// Describes the match that the automata have found in `span`.
    fn describe(
        &mut self,
        subject: &mut impl Subject,
        span: Range<usize>,
        detail: Detail,
    ) -> Found<'_> {
        if detail == Detail::Groups && !self.pattern.names.is_empty() {
            let (start, bounds) = (span.start, (span.start, Some(span.end)));
            if self.attempt(subject, bounds, &mut Budget::new(TRIAL_STEPS, start)) != Ok(true)
                && let Some(automata) = &mut self.automata
                && !automata.capture(subject, span.clone(), &mut self.slots)
            {
                self.attempt(subject, bounds, &mut Budget::new(limits::STEPS, start))?;
            }
        }
        (self.slots[0], self.slots[1]) = (Slot(span.start), Slot(span.end));
        Ok(Some(self.found(detail)))
    }

    fn attempt(
        &mut self,
        subject: &mut impl Subject,
        bounds: (usize, Option<usize>),
        budget: &mut Budget,
    ) -> Result<bool, Excess> {
        let backtracker = self.backtracker.get_or_insert_with(|| Backtracker::new(&self.pattern));
        backtracker.attempt(subject, bounds, budget, &mut self.slots)
    }

    fn found(&self, detail: Detail) -> &[Slot] {
        if detail == Detail::Groups { &self.slots } else { &self.slots[..2] }
    }
}
