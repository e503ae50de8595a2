//! The tree that every notation is read into, and that the engines are built from.

use crate::set::Set;
use crate::unicode::Repertoire;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub root: Node,
    /// The name of each group, if it has one. The first is group 1.
    pub names: Vec<Option<Box<str>>>,
    pub preference: Preference,
}

/// Which to choose among the matches that start leftmost.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Preference {
    /// The one that backtracking comes to first, as in Perl.
    First,
    /// As in POSIX. It is only for a pattern that [`Node::is_regular`].
    Longest,
}

#[derive(Clone, Debug)]
pub enum Node {
    /// One character.
    Set(Set),
    /// One extended grapheme cluster.
    Grapheme,
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Box<Node>, Repetition),
    Group(usize, Box<Node>),
    Assert(Assertion),
    Look {
        body: Box<Node>,
        direction: Direction,
        is_negated: bool,
    },
    /// The first way in which its body matches, and no other.
    Atomic(Box<Node>),
    /// The text that a group has matched, in any case if there is a repertoire to fold.
    Backreference {
        group: usize,
        folding: Option<Repertoire>,
    },
    /// Nothing, provided that a group has matched.
    HasMatched(usize),
    /// A test, what follows if it matches, and what follows if not.
    Conditional(Box<[Node; 3]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Repetition {
    pub least: u32,
    pub most: Option<u32>,
    pub is_greedy: bool,
}

impl Repetition {
    pub const fn greedy(least: u32, most: Option<u32>) -> Repetition {
        Repetition { least, most, is_greedy: true }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Direction {
    Ahead,
    Behind,
}

/// A condition on the place between two characters.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Assertion {
    Start,
    End,
    LineStart(Newline),
    LineEnd(Newline),
    Word(Edge, Repertoire),
    GraphemeBoundary,
}

/// What ends a line.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Newline {
    Linefeed,
    /// A linefeed, a return, or a return and a linefeed.
    Any,
}

/// Where in a word.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Edge {
    Start,
    End,
    Either,
    Neither,
}

impl Node {
    pub const EMPTY: Node = Node::Sequence(Vec::new());

    pub fn sequence(nodes: Vec<Node>) -> Node {
        <[Node; 1]>::try_from(nodes).map_or_else(Node::Sequence, |[only]| only)
    }

    /// A choice among single characters is a set.
    pub fn choice(nodes: Vec<Node>) -> Node {
        match nodes.iter().map(Node::as_set).collect::<Option<Vec<_>>>() {
            Some(sets) if sets.len() != 1 => Node::Set(Set::union(sets)),
            _ => <[Node; 1]>::try_from(nodes).map_or_else(Node::Choice, |[only]| only),
        }
    }

    pub fn repeat(self, repetition: Repetition) -> Node {
        Node::Repeat(Box::new(self), repetition)
    }

    pub fn look(self, direction: Direction, is_negated: bool) -> Node {
        Node::Look { body: Box::new(self), direction, is_negated }
    }

    pub fn as_set(&self) -> Option<&Set> {
        if let Node::Set(set) = self { Some(set) } else { None }
    }

    pub fn children(&self) -> &[Node] {
        match self {
            Node::Sequence(nodes) | Node::Choice(nodes) => nodes,
            Node::Conditional(nodes) => &nodes[..],
            Node::Repeat(body, _)
            | Node::Group(_, body)
            | Node::Look { body, .. }
            | Node::Atomic(body) => std::slice::from_ref(body),
            Node::Set(_)
            | Node::Grapheme
            | Node::Assert(_)
            | Node::Backreference { .. }
            | Node::HasMatched(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Node::Sequence(nodes) | Node::Choice(nodes) => nodes,
            Node::Conditional(nodes) => &mut nodes[..],
            Node::Repeat(body, _)
            | Node::Group(_, body)
            | Node::Look { body, .. }
            | Node::Atomic(body) => std::slice::from_mut(body),
            Node::Set(_)
            | Node::Grapheme
            | Node::Assert(_)
            | Node::Backreference { .. }
            | Node::HasMatched(_) => &mut [],
        }
    }

    /// This node and all within it.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children())))
    }

    /// What the words of each word boundary are made of.
    pub fn word_repertoires(&self) -> impl Iterator<Item = Repertoire> {
        self.descendants().filter_map(|node| match node {
            Node::Assert(Assertion::Word(_, repertoire)) => Some(*repertoire),
            _ => None,
        })
    }

    /// Whether an automaton can match it. One knows a single kind of word.
    pub fn is_regular(&self) -> bool {
        let needs_backtracking = |node: &Node| match node {
            Node::Set(_)
            | Node::Sequence(_)
            | Node::Choice(_)
            | Node::Repeat(..)
            | Node::Group(..) => false,
            Node::Assert(assertion) => *assertion == Assertion::GraphemeBoundary,
            _ => true,
        };
        let mut words = self.word_repertoires();
        let first = words.next();
        words.all(|other| Some(other) == first) && !self.descendants().any(needs_backtracking)
    }

    /// The number of its nodes once counted repetitions are written out. A set counts for its `weight`.
    pub fn size(&self, weight: &dyn Fn(&Set) -> usize) -> usize {
        let inner =
            self.children().iter().map(|node| node.size(weight)).fold(0, usize::saturating_add);
        match self {
            Node::Set(set) => weight(set),
            Node::Repeat(_, Repetition { least, most, .. }) => {
                inner.saturating_mul(most.unwrap_or(*least).max(1) as usize).saturating_add(1)
            }
            _ => inner.saturating_add(1),
        }
    }

    /// Whether it may match without consuming anything.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Node::Set(_) | Node::Grapheme => false,
            Node::Look { .. } | Node::Repeat(_, Repetition { least: 0, .. }) => true,
            Node::Choice(nodes) => nodes.iter().any(Node::may_be_empty),
            Node::Conditional(nodes) => nodes[1..].iter().any(Node::may_be_empty),
            _ => self.children().iter().all(Node::may_be_empty),
        }
    }

    /// Whether each of its matches starts at the start of the text.
    pub fn is_anchored(&self) -> bool {
        match self {
            Node::Assert(assertion) => *assertion == Assertion::Start,
            Node::Choice(nodes) => nodes.iter().all(Node::is_anchored),
            Node::Sequence(_) | Node::Group(..) | Node::Atomic(_) => {
                self.children().first().is_some_and(Node::is_anchored)
            }
            _ => false,
        }
    }

    /// The characters that a match may start with, unless it may be empty.
    pub fn initials(&self) -> Option<Set> {
        let mut sets = Vec::new();
        self.gather_initials(&mut sets);
        (!self.may_be_empty()).then(|| Set::union(&sets))
    }

    fn gather_initials(&self, sets: &mut Vec<Set>) {
        match self {
            Node::Set(set) => sets.push(set.clone()),
            Node::Grapheme | Node::Backreference { .. } => sets.push(Set::all()),
            Node::Look { .. } => {}
            Node::Sequence(nodes) => {
                for node in nodes {
                    node.gather_initials(sets);
                    if !node.may_be_empty() {
                        break;
                    }
                }
            }
            _ => self.children().iter().for_each(|node| node.gather_initials(sets)),
        }
    }
}
