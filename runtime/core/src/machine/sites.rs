//! Source positions at run time. Each frame names the site of its call, and that is the backtrace.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Cx;
use super::extents::AllFrames;
use super::source_paths::{self, cut};
use crate::value::Value;

/// A backtrace of up to so many lines keeps the exact order of the calls.
const MOST_RUNS: usize = 16;

/// A call in the user's source.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Site {
    /// As `file:line:column`.
    pub position: String,
    /// The procedure that makes the call, if it has a name.
    pub procedure: Option<String>,
}

impl Site {
    /// The site as a line of a module's table, after that of the site `before`. The line has its
    /// place in the file; then after tabs its procedure and its file, unless they are as before. Tabs and
    /// line ends in names become spaces.
    pub fn to_line(&self, before: Option<&Site>) -> String {
        let (own, before) = (self.fields(), before.map(Site::fields).unwrap_or_default());
        let count = (1..own.len()).rfind(|&index| own[index] != before[index]).unwrap_or(0) + 1;
        Vec::from_iter(own[..count].iter().map(|it| it.replace(['\t', '\n', '\r'], " "))).join("\t")
            + "\n"
    }

    fn fields(&self) -> [&str; 3] {
        let file_end = self.position.rmatch_indices(':').nth(1).map_or(0, |(index, _)| index + 1);
        let (file, place) = self.position.split_at(file_end);
        [place, self.procedure.as_deref().unwrap_or_default(), file]
    }

    /// The site as a line of a backtrace, in which it stands for `count` calls.
    pub fn repeated(&self, count: usize) -> String {
        if count > 1 { format!("{self} ({count} times)") } else { self.to_string() }
    }

    /// The site of the line with this number in a module's table.
    fn from_table(mut table: &str, number: u32) -> Site {
        let mut fields = [""; 3];
        for _ in 0..number {
            let (line, later) = cut(table, b'\n');
            let mut rest = Some(line);
            for field in &mut fields {
                let Some(text) = rest else { break };
                (*field, rest) = cut(text, b'\t');
            }
            table = later.unwrap_or_default();
        }
        let [place, procedure, file] = fields;
        Site {
            position: source_paths::path_of(file) + place,
            procedure: (!procedure.is_empty()).then(|| procedure.into()),
        }
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.procedure {
            Some(name) => write!(f, "{name} at {}", self.position),
            None => write!(f, "at {}", self.position),
        }
    }
}

/// Which table a site is in, and its number there, as a fixnum. Sites are numbered from 1; code of
/// the standard libraries has none, and says 0.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct SiteId(pub(super) Value);

impl SiteId {
    /// The table of interpreted code. A compiled module's is named by where its variables start.
    const INTERPRETED: u32 = 0;
    pub const NONE: SiteId = SiteId::new(SiteId::INTERPRETED, 0);

    #[inline(always)]
    pub(super) const fn new(table: u32, number: u32) -> SiteId {
        SiteId(Value::fixnum((table as i64) << 32 | number as i64))
    }

    #[inline]
    pub fn is_known(self) -> bool {
        self.parts().1 != 0
    }

    #[inline]
    pub fn or(self, other: SiteId) -> SiteId {
        if self.is_known() { self } else { other }
    }

    #[inline]
    pub(super) fn parts(self) -> (u32, u32) {
        let bits = self.0.bits() >> 1;
        ((bits >> 32) as u32, bits as u32)
    }
}

/// The sites of interpreted code. Each is kept once, however often its source is loaded.
#[derive(Default)]
pub(super) struct Interpreted {
    all: Vec<Arc<Site>>,
    numbers: FxHashMap<Arc<Site>, u32>,
}

impl Interpreted {
    /// A copy to which none will be added.
    pub fn for_reading(&self) -> Interpreted {
        Interpreted { all: self.all.clone(), numbers: FxHashMap::default() }
    }
}

impl Cx {
    /// Registers a site of interpreted code.
    pub fn add_site(&mut self, site: Site) -> SiteId {
        let Interpreted { all, numbers } = &mut self.sites;
        let number = numbers.entry(Arc::new(site)).or_insert_with_key(|site| {
            all.push(Arc::clone(site));
            all.len() as u32
        });
        SiteId::new(SiteId::INTERPRETED, *number)
    }

    fn site(&self, id: SiteId) -> Option<Site> {
        let (table, number) = id.parts();
        let index = number.checked_sub(1)? as usize;
        if table == SiteId::INTERPRETED {
            return self.sites.all.get(index).map(|site| Site::clone(site));
        }
        let module = self.modules.iter().find(|module| module.base() == table)?;
        Some(Site::from_table(module.sites, number))
    }

    /// The calls that are under way, when the native stack is empty.
    pub fn backtrace(&self) -> Vec<(Site, usize)> {
        self.backtrace_of(self.registers.frames, self.registers.winders)
    }

    /// The calls of a continuation, innermost first, with the repeats of a call folded into one line.
    pub fn backtrace_of(&self, frames: Value, winders: Value) -> Vec<(Site, usize)> {
        let sites = AllFrames { frames, extents: winders }
            .flat_map(|frame| std::iter::repeat_n(frame.site(), frame.calls()))
            .filter(|id| id.is_known());
        let lines = runs(sites.clone()).unwrap_or_else(|| tally(sites));
        lines.into_iter().filter_map(|(id, count)| Some((self.site(id)?, count))).collect()
    }
}

/// Each run of one site with its length, unless there are too many runs.
fn runs(sites: impl Iterator<Item = SiteId>) -> Option<Vec<(SiteId, usize)>> {
    let mut runs: Vec<(SiteId, usize)> = Vec::new();
    for id in sites {
        match runs.last_mut() {
            Some((last, count)) if *last == id => *count += 1,
            _ => runs.push((id, 1)),
        }
        if runs.len() > MOST_RUNS {
            return None;
        }
    }
    Some(runs)
}

/// Each site where it first occurs, with how often it does. This folds any shape of recursion.
fn tally(sites: impl Iterator<Item = SiteId>) -> Vec<(SiteId, usize)> {
    let mut lines: Vec<(SiteId, usize)> = Vec::new();
    // The numbers of the lines, in the order of their sites.
    let mut index: Vec<usize> = Vec::new();
    for id in sites {
        match index.binary_search_by_key(&id.parts(), |&line| lines[line].0.parts()) {
            Ok(found) => lines[index[found]].1 += 1,
            Err(gap) => {
                index.insert(gap, lines.len());
                lines.push((id, 1));
            }
        }
    }
    lines
}
