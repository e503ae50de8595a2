//! The groups, escapes and classes of the Perl-like notation.

use super::{Member, Notation, Parsed, Parser, malformed};
use crate::pattern::{Assertion, Direction, Edge, Node, Repetition};
use crate::set::Set;
use crate::unicode::{self, Repertoire};

const VERTICAL_SPACE: &str = "\n\r\u{85}\u{85}\u{2028}\u{2029}";

impl Parser<'_> {
    /// Passes comments, and under `(?x)` white space.
    pub(super) fn skip_ignored(&mut self) -> Parsed<()> {
        while self.notation == Notation::Perl {
            let start = self.at;
            if self.skip("(?#") {
                self.take_while(|c| c != ')');
                if !self.skip(")") {
                    return malformed(start, "this comment is never closed");
                }
            } else if self.modes.ignores_space && self.skip("#") {
                self.take_while(|c| c != '\n');
            } else if !self.modes.ignores_space || self.next_if(char::is_whitespace).is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Adds the characters from after a `\Q` up to a `\E`.
    pub(super) fn quotation(&mut self, nodes: &mut Vec<Node>) -> Parsed<()> {
        let before = nodes.len();
        while let Some(c) = if self.skip(r"\E") { None } else { self.next() } {
            nodes.push(self.literal(c)?);
        }
        if nodes.len() == before {
            self.builder.count(1)?;
            nodes.push(Node::EMPTY);
        }
        Ok(())
    }

    /// What follows the `(?` at `start`. It is nothing if it only sets modes.
    pub(super) fn perl_group(&mut self, start: usize) -> Parsed<Option<Node>> {
        if let Some(node) = self.backtracking_group(start)? {
            return Ok(Some(node));
        } else if self.skip("P=") {
            return self.named_reference(start, ")").map(Some);
        } else if let Some(closing) = self.name_opening(&[("<", ">"), ("P<", ">"), ("'", "'")]) {
            let name = self.name(closing)?;
            return self.capture(start, Some(&name)).map(Some);
        }
        let (mut modes, mut is_on) = (self.modes, true);
        loop {
            match self.next() {
                Some('i') => modes.ignores_case = is_on,
                Some('m') => modes.is_multiline = is_on,
                Some('s') => modes.dot_takes_newline = is_on,
                Some('x') => modes.ignores_space = is_on,
                Some(c @ ('a' | 'u')) if (c == 'a') == is_on => {
                    modes.repertoire = Repertoire::Ascii
                }
                Some('a' | 'u') => modes.repertoire = Repertoire::Unicode,
                Some('-') if is_on => is_on = false,
                Some(':') => return self.body(start, modes).map(Some),
                Some(')') => {
                    self.modes = modes;
                    return Ok(None);
                }
                Some(c) => {
                    return malformed(self.at - 1, format!("`{c}` is no flag or kind of group"));
                }
                None => return malformed(start, "this `(` is never closed"),
            }
        }
    }

    /// Passes the first of one of these `delimiters`, and gives the second.
    fn name_opening(&mut self, delimiters: &[(&str, &'static str)]) -> Option<&'static str> {
        delimiters.iter().find(|(opening, _)| self.skip(opening)).map(|&(_, closing)| closing)
    }

    fn name(&mut self, closing: &str) -> Parsed<String> {
        let start = self.at;
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_' || c == '-');
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') || !self.skip(closing) {
            return malformed(start, format!("expected the name of a group, and then `{closing}`"));
        }
        Ok(name)
    }

    fn named_reference(&mut self, start: usize, closing: &str) -> Parsed<Node> {
        let name = self.name(closing)?;
        let reference = self.builder.named_reference(&name, self.modes.folding())?;
        reference
            .map_or_else(|| malformed(start, format!("no earlier group is named `{name}`")), Ok)
    }

    /// What follows the backslash at `start`, outside brackets.
    pub(super) fn perl_escape(&mut self, start: usize) -> Parsed<Node> {
        let repertoire = self.modes.repertoire;
        let word = |edge| Node::Assert(Assertion::Word(edge, repertoire));
        let char = |c| Node::Set(Set::of([c]));
        Ok(match self.next() {
            Some('A') => Node::Assert(Assertion::Start),
            Some('z') => Node::Assert(Assertion::End),
            Some('Z') => {
                let ending = char('\n').repeat(Repetition::greedy(0, Some(1)));
                Node::Sequence(vec![ending, Node::Assert(Assertion::End)])
                    .look(Direction::Ahead, false)
            }
            Some('b') => word(Edge::Either),
            Some('B') => word(Edge::Neither),
            Some('N') => Node::Set(Set::of(['\n']).complement()),
            Some('R') => {
                let both = Node::Sequence(vec![char('\r'), char('\n')]);
                Node::Atomic(Box::new(Node::Choice(vec![
                    both,
                    Node::Set(Set::spans(VERTICAL_SPACE)),
                ])))
            }
            Some('X') => Node::Grapheme,
            Some('k') => match self.name_opening(&[("<", ">"), ("{", "}"), ("'", "'")]) {
                Some(closing) => self.named_reference(start, closing)?,
                None => {
                    return malformed(start, r"`\k` needs the name of a group, as in `\k<name>`");
                }
            },
            Some('g') => self.numbered_reference(start)?,
            Some('1'..='9') => {
                self.at -= 1;
                self.numbered_reference(start)?
            }
            _ => {
                self.at = start + 1;
                match self.escaped_member(start)? {
                    Member::Char(c) => self.literal(c)?,
                    Member::Class(set) => Node::Set(self.builder.fold(set, None)?),
                }
            }
        })
    }

    /// `1` or `{1}`, or `{-1}` for the latest group.
    fn numbered_reference(&mut self, start: usize) -> Parsed<Node> {
        let is_braced = self.skip("{");
        let is_relative = self.skip("-");
        let Some(number) = self.digits(10, usize::MAX).filter(|_| !is_braced || self.skip("}"))
        else {
            return malformed(start, r"`\g` needs the number of a group, as in `\g{1}`");
        };
        let next_group = self.builder.group_count() as u32 + 1;
        Ok(self.backreference(
            if is_relative { next_group.saturating_sub(number) } else { number },
            start,
        ))
    }

    /// The member of brackets that begins with `c`, which is at `start`.
    pub(super) fn perl_member(&mut self, c: char, start: usize) -> Parsed<Member> {
        if c == '\\' {
            return if self.skip("b") {
                Ok(Member::Char('\x08'))
            } else {
                self.escaped_member(start)
            };
        }
        let Some(name) = (c == '[').then(|| self.posix_name()).flatten() else {
            return Ok(Member::Char(c));
        };
        match posix_class(name.strip_prefix('^').unwrap_or(&name)) {
            Some(set) => self.class(set, name.starts_with('^')),
            None => malformed(start, format!("there is no class `[:{name}:]`")),
        }
    }

    /// The escapes that mean the same inside brackets and out.
    fn escaped_member(&mut self, start: usize) -> Parsed<Member> {
        let Some(c) = self.next() else {
            return malformed(start, "nothing follows this backslash");
        };
        if let Some(set) = shorthand(c.to_ascii_lowercase(), self.modes.repertoire) {
            return Ok(Member::Class(if c.is_uppercase() { set.complement() } else { set }));
        }
        let code = match c {
            'p' | 'P' => return self.property(start, c == 'P'),
            'a' => Some(0x07),
            'e' => Some(0x1b),
            'f' => Some(0x0c),
            'n' => Some(0x0a),
            'r' => Some(0x0d),
            't' => Some(0x09),
            'v' => Some(0x0b),
            '0' => self.digits(8, 2).or(Some(0)),
            'c' => self
                .next_if(|c| c.is_ascii_graphic())
                .map(|c| u32::from(c.to_ascii_uppercase()) ^ 0x40),
            'x' | 'u' if self.skip("{") => self.digits(16, usize::MAX).filter(|_| self.skip("}")),
            'x' => self.digits(16, 2),
            'u' => self.digits(16, 4).filter(|_| self.at == start + 6),
            'U' => self.digits(16, 8).filter(|_| self.at == start + 10),
            _ if c.is_ascii_alphanumeric() => {
                return malformed(start, format!("there is no escape `\\{c}`"));
            }
            _ => Some(c.into()),
        };
        match code.and_then(char::from_u32) {
            Some(c) => Ok(Member::Char(c)),
            None => {
                malformed(start, format!("this `\\{c}` is not followed by the code of a character"))
            }
        }
    }

    /// What follows `\p` or `\P`: one letter, or a name in braces.
    fn property(&mut self, start: usize, is_negated: bool) -> Parsed<Member> {
        let name = if self.skip("{") {
            Some(self.take_while(|c| c != '}')).filter(|_| self.skip("}"))
        } else {
            self.next().map(String::from)
        };
        let Some(name) = name else {
            return malformed(start, r"expected a property, as in `\p{Greek}`");
        };
        match unicode::property(name.strip_prefix('^').unwrap_or(&name)) {
            Some(set) => self.class(set, is_negated != name.starts_with('^')),
            None => malformed(start, format!("there is no Unicode property `{name}`")),
        }
    }

    fn class(&mut self, set: Set, is_negated: bool) -> Parsed<Member> {
        let set = self.builder.fold(set, self.modes.folding())?;
        Ok(Member::Class(if is_negated { set.complement() } else { set }))
    }
}

/// The set of `\d` and its kin.
fn shorthand(letter: char, repertoire: Repertoire) -> Option<Set> {
    let set = match letter {
        'd' => unicode::properties(&["Nd"]),
        's' => unicode::properties(&["White_Space"]),
        'h' => unicode::properties(&["White_Space"]).without(&Set::spans(VERTICAL_SPACE)),
        'w' => return Some(repertoire.word().clone()),
        _ => return None,
    };
    Some(set.intersection(&repertoire.all()))
}

fn posix_class(name: &str) -> Option<Set> {
    Some(Set::spans(match name {
        "alnum" => "09AZaz",
        "alpha" => "AZaz",
        "ascii" => "\0\x7f",
        "blank" => "\t\t  ",
        "cntrl" => "\0\x1f\x7f\x7f",
        "digit" => "09",
        "graph" => "!~",
        "lower" => "az",
        "print" => " ~",
        "punct" => "!/:@[`{~",
        "space" => "\t\r  ",
        "upper" => "AZ",
        "word" => "09AZ__az",
        "xdigit" => "09AFaf",
        _ => return None,
    }))
}
