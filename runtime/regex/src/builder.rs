//! What the readers of all notations share: the numbering of groups, and the limits on their work.

use rustc_hash::FxHashMap;

use crate::limits::{self, Excess};
use crate::pattern::{Node, Pattern, Preference};
use crate::set::Set;
use crate::unicode::Repertoire;

#[derive(Default)]
pub struct Builder {
    names: Vec<Option<Box<str>>>,
    groups_by_name: FxHashMap<Box<str>, Vec<usize>>,
    depth: usize,
    nodes: usize,
    ranges: usize,
}

impl Builder {
    /// Takes note of more nodes. An SRE may share its parts, so its own size bounds nothing.
    pub fn count(&mut self, nodes: usize) -> Result<(), Excess> {
        self.nodes += nodes;
        if self.nodes > limits::SIZE { Err(Excess::Size) } else { Ok(()) }
    }

    pub fn descend(&mut self) -> Result<(), Excess> {
        self.depth += 1;
        if self.depth > limits::DEPTH { Err(Excess::Depth) } else { self.count(1) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn count_ranges(&mut self, ranges: usize) -> Result<(), Excess> {
        self.ranges += ranges;
        if self.ranges > limits::RANGES { Err(Excess::Ranges) } else { Ok(()) }
    }

    /// Takes note that `set` has been made.
    pub fn charge(&mut self, set: &Set) -> Result<(), Excess> {
        self.count_ranges(set.ranges().len())
    }

    /// `set`, in every case if there is a repertoire to fold.
    pub fn fold(&mut self, set: Set, folding: Option<Repertoire>) -> Result<Set, Excess> {
        self.charge(&set)?;
        let Some(repertoire) = folding else { return Ok(set) };
        self.count_ranges(repertoire.cased(&set).ranges().map(|range| range.len()).sum())?;
        Ok(repertoire.in_any_case(&set))
    }

    pub fn literal(&mut self, c: char, folding: Option<Repertoire>) -> Result<Node, Excess> {
        self.count(1)?;
        self.fold(Set::of([c]), folding).map(Node::Set)
    }

    /// Gives the number of a new group.
    pub fn open_group(&mut self, name: Option<&str>) -> usize {
        self.names.push(name.map(Box::from));
        if let Some(name) = name {
            self.groups_by_name.entry(name.into()).or_default().push(self.names.len());
        }
        self.names.len()
    }

    pub fn group_count(&self) -> usize {
        self.names.len()
    }

    /// A reference to the groups so far that are called `name`, if there are any.
    pub fn named_reference(
        &mut self,
        name: &str,
        folding: Option<Repertoire>,
    ) -> Result<Option<Node>, Excess> {
        let Some(groups) = self.groups_by_name.get(name) else { return Ok(None) };
        let nodes: Vec<_> =
            groups.iter().map(|&group| Node::Backreference { group, folding }).collect();
        self.count(nodes.len())?;
        Ok(Some(Node::choice(nodes)))
    }

    pub fn finish(self, root: Node, preference: Preference) -> Pattern {
        Pattern { root, names: self.names, preference }
    }
}
