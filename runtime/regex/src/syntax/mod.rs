//! Patterns that are written as text.
//!
//! This file has the grammar that the notations share: alternatives, sequences and repetitions.
//! Groups, brackets and escapes differ, and each notation has a file for them.

mod mzscheme;
mod perl;

use std::fmt;

use crate::builder::Builder;
use crate::limits::Excess;
use crate::pattern::{Assertion, Direction, Newline, Node, Pattern, Preference, Repetition};
use crate::set::Set;
use crate::unicode::Repertoire;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Notation {
    /// That of `string->regexp`.
    Perl,
    /// That of `#rx`, or of `#px` if it is extended. Each character of a pattern of bytes is a byte.
    MzScheme { is_extended: bool, is_of_bytes: bool },
}

#[derive(Debug)]
pub struct Malformed {
    message: String,
    /// The index of the character at fault, unless the pattern as a whole is.
    index: Option<usize>,
}

impl From<Excess> for Malformed {
    fn from(excess: Excess) -> Malformed {
        Malformed { message: excess.to_string(), index: None }
    }
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.index.map_or(Ok(()), |index| write!(f, ", at index {index} of the pattern"))
    }
}

type Parsed<T> = Result<T, Malformed>;

fn malformed<T>(index: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Malformed { message: message.into(), index: Some(index) })
}

pub fn parse(text: &[char], notation: Notation) -> Parsed<Pattern> {
    let modes = Modes {
        ignores_case: false,
        is_multiline: false,
        dot_takes_newline: notation != Notation::Perl,
        ignores_space: false,
        repertoire: match notation {
            Notation::MzScheme { is_of_bytes: true, .. } => Repertoire::Ascii,
            _ => Repertoire::Unicode,
        },
    };
    let mut parser = Parser {
        text,
        at: 0,
        notation,
        modes,
        builder: Builder::default(),
        references: Vec::new(),
    };
    let root = Node::choice(parser.alternatives()?);
    if parser.at < text.len() {
        return malformed(parser.at, "this `)` closes no group");
    }
    let groups = 1..=parser.builder.group_count();
    if let Some((group, index)) =
        parser.references.iter().find(|(group, _)| !groups.contains(group))
    {
        return malformed(*index, format!("there is no group {group}"));
    }
    Ok(parser.builder.finish(root, Preference::First))
}

/// What `(?i:…)` and its kin set.
#[derive(Clone, Copy)]
struct Modes {
    ignores_case: bool,
    is_multiline: bool,
    dot_takes_newline: bool,
    ignores_space: bool,
    repertoire: Repertoire,
}

impl Modes {
    fn folding(self) -> Option<Repertoire> {
        self.ignores_case.then_some(self.repertoire)
    }
}

/// What stands between brackets.
enum Member {
    /// It may begin or end a range.
    Char(char),
    Class(Set),
}

struct Parser<'a> {
    text: &'a [char],
    at: usize,
    notation: Notation,
    modes: Modes,
    builder: Builder,
    /// Each group that is referred to by number, and where. It may come later in the pattern.
    references: Vec<(usize, usize)>,
}

impl Parser<'_> {
    fn alternatives(&mut self) -> Parsed<Vec<Node>> {
        let mut alternatives = vec![self.sequence()?];
        while self.skip("|") {
            self.builder.count(1)?;
            alternatives.push(self.sequence()?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let mut nodes = Vec::new();
        loop {
            self.skip_ignored()?;
            let start = self.at;
            if self.quantifier()?.is_some() {
                return malformed(
                    start,
                    format!("this `{}` has nothing to repeat", self.text[start]),
                );
            }
            let Some(c) = self.next_if(|c| c != '|' && c != ')') else {
                return Ok(Node::sequence(nodes));
            };
            if c == '\\' && self.notation == Notation::Perl && self.skip("Q") {
                self.quotation(&mut nodes)?;
            } else if let Some(atom) = self.atom(c, start)? {
                nodes.push(atom);
            } else {
                continue;
            }
            if let Some(last) = nodes.pop() {
                nodes.push(self.repeated(last)?);
            }
        }
    }

    /// What begins with `c`, which is at `start`. It is nothing if it only sets modes.
    fn atom(&mut self, c: char, start: usize) -> Parsed<Option<Node>> {
        let Modes { is_multiline, dot_takes_newline, .. } = self.modes;
        self.builder.count(usize::from("[.^$\\".contains(c)))?;
        Ok(Some(match (c, self.notation) {
            ('(', _) if !self.skip("?") => self.capture(start, None)?,
            ('(', Notation::Perl) => return self.perl_group(start),
            ('(', _) => self.mzscheme_group(start)?,
            ('[', _) => self.brackets(start)?,
            ('\\', Notation::Perl) => self.perl_escape(start)?,
            ('\\', _) => self.mzscheme_escape(start)?,
            ('.', _) if dot_takes_newline => Node::Set(Set::all()),
            ('.', _) => Node::Set(Set::of(['\n']).complement()),
            ('^', _) if is_multiline => Node::Assert(Assertion::LineStart(Newline::Linefeed)),
            ('$', _) if is_multiline => Node::Assert(Assertion::LineEnd(Newline::Linefeed)),
            ('^', _) => Node::Assert(Assertion::Start),
            ('$', _) => Node::Assert(Assertion::End),
            (']' | '}', Notation::MzScheme { is_extended: true, .. }) => {
                return malformed(start, format!("this `{c}` closes nothing"));
            }
            _ => self.literal(c)?,
        }))
    }

    fn literal(&mut self, c: char) -> Parsed<Node> {
        Ok(self.builder.literal(c, self.modes.folding())?)
    }

    /// `body`, with the quantifier that follows it, if one does.
    fn repeated(&mut self, body: Node) -> Parsed<Node> {
        self.skip_ignored()?;
        let Some((least, most)) = self.quantifier()? else { return Ok(body) };
        let is_greedy = !self.skip("?");
        let node = body.repeat(Repetition { least, most, is_greedy });
        let is_possessive = is_greedy && self.notation == Notation::Perl && self.skip("+");
        Ok(if is_possessive { Node::Atomic(Box::new(node)) } else { node })
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let has_counts = !matches!(self.notation, Notation::MzScheme { is_extended: false, .. });
        match self.next_if(|c| "*+?".contains(c) || c == '{' && has_counts) {
            Some('*') => Ok(Some((0, None))),
            Some('+') => Ok(Some((1, None))),
            Some('?') => Ok(Some((0, Some(1)))),
            Some(_) => self.counts(self.at - 1),
            None => Ok(None),
        }
    }

    /// What follows the `{` at `start`. In Perl, a brace that begins no counts stands for itself.
    fn counts(&mut self, start: usize) -> Parsed<Option<(u32, Option<u32>)>> {
        let least = self.digits(10, usize::MAX);
        let most = if self.skip(",") { self.digits(10, usize::MAX) } else { least };
        let is_closed = self.skip("}");
        if self.notation == Notation::Perl && (!is_closed || least.or(most).is_none()) {
            self.at = start;
            Ok(None)
        } else if !is_closed {
            malformed(start, "this `{` needs one or two counts and a `}`")
        } else if most.is_some() && most < least {
            malformed(start, "the first of these counts is above the second")
        } else {
            Ok(Some((least.unwrap_or(0), most)))
        }
    }

    /// The alternatives of the group that opens at `start`, which are read in these `modes`.
    fn enclosed(&mut self, start: usize, modes: Modes) -> Parsed<Vec<Node>> {
        self.builder.descend()?;
        let outer = std::mem::replace(&mut self.modes, modes);
        let alternatives = self.alternatives()?;
        self.modes = outer;
        self.builder.ascend();
        if self.skip(")") { Ok(alternatives) } else { malformed(start, "this `(` is never closed") }
    }

    fn body(&mut self, start: usize, modes: Modes) -> Parsed<Node> {
        let node = Node::choice(self.enclosed(start, modes)?);
        node.as_set().map_or(Ok(()), |set| self.builder.charge(set))?;
        Ok(node)
    }

    fn capture(&mut self, start: usize, name: Option<&str>) -> Parsed<Node> {
        let group = self.builder.open_group(name);
        Ok(Node::Group(group, Box::new(self.body(start, self.modes)?)))
    }

    /// After `(?`, a look-around or an atomic group, if that is what follows.
    fn backtracking_group(&mut self, start: usize) -> Parsed<Option<Node>> {
        let Some(kind) = ["=", "!", "<=", "<!", ">"].into_iter().find(|kind| self.skip(kind))
        else {
            return Ok(None);
        };
        let body = self.body(start, self.modes)?;
        let direction = if kind.starts_with('<') { Direction::Behind } else { Direction::Ahead };
        Ok(Some(if kind == ">" {
            Node::Atomic(Box::new(body))
        } else {
            body.look(direction, kind.ends_with('!'))
        }))
    }

    fn backreference(&mut self, group: u32, start: usize) -> Node {
        self.references.push((group as usize, start));
        Node::Backreference { group: group as usize, folding: self.modes.folding() }
    }

    /// What follows the `[` at `start`.
    fn brackets(&mut self, start: usize) -> Parsed<Node> {
        let is_negated = self.skip("^");
        let (opening, mut ranges, mut sets) = (self.at, Vec::new(), Vec::new());
        while self.at == opening || !self.skip("]") {
            let member_start = self.at;
            let member = self.member(start, opening)?;
            let is_range = !self.sees("-]") && self.skip("-");
            let last = is_range.then(|| self.member(start, opening)).transpose()?;
            match (member, last) {
                (Member::Char(c), None) => ranges.push(c.into()..u32::from(c) + 1),
                (Member::Class(set), None) => sets.push(set),
                (Member::Char(first), Some(Member::Char(last))) if first <= last => {
                    ranges.push(first.into()..u32::from(last) + 1);
                }
                (Member::Char(_), Some(Member::Char(_))) => {
                    return malformed(member_start, "this range runs backwards");
                }
                // As in `[\w-.]`, where Perl takes the hyphen for itself.
                (first, Some(last)) if self.notation == Notation::Perl => {
                    sets.extend([first, Member::Char('-'), last].map(|member| match member {
                        Member::Char(c) => Set::of([c]),
                        Member::Class(set) => set,
                    }));
                }
                _ => return malformed(member_start, "a class cannot be an end of a range"),
            }
        }
        sets.push(self.builder.fold(Set::new(ranges), self.modes.folding())?);
        let set = Set::union(&sets);
        Ok(Node::Set(if is_negated { set.complement() } else { set }))
    }

    /// The next member of the brackets at `start`, whose first member is at `opening`.
    fn member(&mut self, start: usize, opening: usize) -> Parsed<Member> {
        let at = self.at;
        let Some(c) = self.next() else { return malformed(start, "this `[` is never closed") };
        let member = match self.notation {
            Notation::Perl => self.perl_member(c, at)?,
            Notation::MzScheme { .. } => self.mzscheme_member(c, at, at == opening)?,
        };
        if let Member::Class(set) = &member {
            self.builder.charge(set)?;
        }
        Ok(member)
    }

    /// After a `[` between brackets, the name in `[:name:]` if that follows.
    fn posix_name(&mut self) -> Option<String> {
        let start = self.at;
        let name = self.skip(":").then(|| self.take_while(|c| c.is_ascii_alphabetic() || c == '^'));
        name.filter(|_| self.skip(":]")).or_else(|| {
            self.at = start;
            None
        })
    }

    fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        self.text.get(self.at).copied().filter(|&c| test(c)).inspect(|_| self.at += 1)
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.next_if(&test)).collect()
    }

    /// Whether `expected`, which is ASCII, comes next.
    fn sees(&self, expected: &str) -> bool {
        self.text[self.at..].iter().copied().take(expected.len()).eq(expected.chars())
    }

    fn skip(&mut self, expected: &str) -> bool {
        self.sees(expected).then(|| self.at += expected.len()).is_some()
    }

    /// A number of at most so many digits. One that is too large for the type becomes its largest.
    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let digits = std::iter::from_fn(|| self.next_if(|c| c.is_digit(radix))?.to_digit(radix));
        digits.take(most).reduce(|number, digit| number.saturating_mul(radix).saturating_add(digit))
    }
}
