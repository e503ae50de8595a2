//! From a pattern to an SRE that matches the same strings.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Symbol, Text, Value};

use super::named;
use crate::pattern::{Assertion, Direction, Edge, Newline, Node, Pattern, Repetition};
use crate::set::Set;
use crate::unicode::Repertoire;

/// It fails for a conditional, which only MzScheme's notation has.
pub fn write(cx: &mut Cx, pattern: &Pattern) -> Option<Value> {
    Writer { cx, names: &pattern.names }.node(&pattern.root)
}

/// The ranges of `set`, which mean the same whatever version of Unicode reads them.
pub fn write_set(cx: &mut Cx, set: &Set) -> Value {
    Writer { cx, names: &[] }.ranges(set)
}

struct Writer<'a> {
    cx: &'a mut Cx,
    names: &'a [Option<Box<str>>],
}

impl Writer<'_> {
    fn node(&mut self, node: &Node) -> Option<Value> {
        let (operator, mut operands) = match *node {
            Node::Set(ref set) => return Some(self.set(set)),
            Node::Grapheme => return Some(self.symbol("grapheme")),
            Node::Assert(assertion) => return Some(self.assertion(assertion)),
            Node::Backreference { group, folding } => {
                return Some(self.backreference(group, folding));
            }
            Node::Sequence(ref nodes) => {
                let parts = self.sequence(nodes)?;
                return Some(if let [only] = parts[..] { only } else { self.form(":", &parts) });
            }
            Node::Choice(_) => ("or", vec![]),
            Node::Repeat(_, repetition) => operator_of(repetition),
            Node::Group(group, _) => match &self.names[group - 1] {
                Some(name) => ("->", vec![self.symbol(name)]),
                None => ("$", vec![]),
            },
            Node::Look { direction, is_negated, .. } => match (direction, is_negated) {
                (Direction::Ahead, false) => ("look-ahead", vec![]),
                (Direction::Ahead, true) => ("neg-look-ahead", vec![]),
                (Direction::Behind, false) => ("look-behind", vec![]),
                (Direction::Behind, true) => ("neg-look-behind", vec![]),
            },
            Node::Atomic(_) => ("atomic", vec![]),
            Node::HasMatched(_) | Node::Conditional(_) => {
                return self.cx.fail("no SRE is a conditional", &[]);
            }
        };
        for child in node.children() {
            operands.push(self.node(child)?);
        }
        Some(self.form(operator, &operands))
    }

    /// Single characters that are side by side become a string.
    fn sequence(&mut self, nodes: &[Node]) -> Option<Vec<Value>> {
        let character = |node: &Node| node.as_set()?.only_member();
        let runs = nodes.chunk_by(|a, b| character(a).and(character(b)).is_some());
        runs.map(|run| match run.iter().map(character).collect::<Option<Vec<_>>>() {
            Some(characters) => Some(Text::new(self.cx, &characters).value()),
            None => self.node(&run[0]),
        })
        .collect()
    }

    fn set(&mut self, set: &Set) -> Value {
        if let Some(c) = set.only_member() {
            Text::new(self.cx, &[c]).value()
        } else if let Some(name) = named::name_of(set) {
            self.symbol(name)
        } else if set == Repertoire::Unicode.word() {
            let parts = [self.symbol("alnum"), Text::from_str(self.cx, "_").value()];
            self.form("or", &parts)
        } else if set.contains(char::MAX.into()) {
            let others = self.set(&set.complement());
            self.form("~", &[others])
        } else {
            self.ranges(set)
        }
    }

    fn ranges(&mut self, set: &Set) -> Value {
        let ends: Vec<char> = set.char_ranges().flat_map(<[char; 2]>::from).collect();
        let ends = Text::new(self.cx, &ends).value();
        self.form("/", &[ends])
    }

    fn assertion(&mut self, assertion: Assertion) -> Value {
        match assertion {
            Assertion::Start => self.symbol("bos"),
            Assertion::End => self.symbol("eos"),
            Assertion::LineStart(Newline::Any) => self.symbol("bol"),
            Assertion::LineEnd(Newline::Any) => self.symbol("eol"),
            Assertion::LineStart(Newline::Linefeed) => self.only_linefeed("neg-look-behind"),
            Assertion::LineEnd(Newline::Linefeed) => self.only_linefeed("neg-look-ahead"),
            Assertion::GraphemeBoundary => self.symbol("eog"),
            Assertion::Word(edge, repertoire) => {
                let sre = match edge {
                    Edge::Start => self.symbol("bow"),
                    Edge::End => self.symbol("eow"),
                    Edge::Neither => self.symbol("nwb"),
                    Edge::Either => {
                        let both = [self.symbol("bow"), self.symbol("eow")];
                        self.form("or", &both)
                    }
                };
                self.in_repertoire(sre, repertoire)
            }
        }
    }

    /// On one side there is nothing but a linefeed. `bol` and `eol` would take a return too.
    fn only_linefeed(&mut self, negated_look: &str) -> Value {
        let others = self.set(&Set::of(['\n']).complement());
        self.form(negated_look, &[others])
    }

    fn backreference(&mut self, group: usize, folding: Option<Repertoire>) -> Value {
        let exact = self.form("backref", &[Value::fixnum(group as i64)]);
        let Some(repertoire) = folding else { return exact };
        let folded = self.form("w/nocase", &[exact]);
        self.in_repertoire(folded, repertoire)
    }

    fn in_repertoire(&mut self, sre: Value, repertoire: Repertoire) -> Value {
        if repertoire == Repertoire::Ascii { self.form("w/ascii", &[sre]) } else { sre }
    }

    fn symbol(&mut self, name: &str) -> Value {
        Symbol::intern(self.cx, name).value()
    }

    fn form(&mut self, operator: &str, operands: &[Value]) -> Value {
        let (operator, operands) = (self.symbol(operator), self.cx.list(operands));
        self.cx.cons(operator, operands)
    }
}

/// The operator of a repetition, and its counts.
fn operator_of(Repetition { least, most, is_greedy }: Repetition) -> (&'static str, Vec<Value>) {
    let count = |n: u32| Value::fixnum(n.into());
    match (least, most, is_greedy) {
        (0, None, true) => ("*", vec![]),
        (1, None, true) => ("+", vec![]),
        (0, Some(1), true) => ("?", vec![]),
        (0, None, false) => ("*?", vec![]),
        (0, Some(1), false) => ("??", vec![]),
        (_, None, true) => (">=", vec![count(least)]),
        _ if most == Some(least) => ("=", vec![count(least)]),
        _ => (
            if is_greedy { "**" } else { "**?" },
            vec![count(least), most.map_or(Value::FALSE, count)],
        ),
    }
}
