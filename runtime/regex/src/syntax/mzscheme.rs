//! The groups, escapes and classes of MzScheme's `#rx` and `#px`. Its classes and words are ASCII's.

use super::{Member, Notation, Parsed, Parser, malformed};
use crate::pattern::{Assertion, Edge, Node};
use crate::set::Set;
use crate::unicode::{self, Repertoire};
use crate::utf8;

const SPACE: &str = "\t\n\x0c\r  ";

impl Parser<'_> {
    fn is_extended(&self) -> bool {
        matches!(self.notation, Notation::MzScheme { is_extended: true, .. })
    }

    /// What follows the `(?` at `start`.
    pub(super) fn mzscheme_group(&mut self, start: usize) -> Parsed<Node> {
        if let Some(node) = self.backtracking_group(start)? {
            return Ok(node);
        } else if self.skip("(") {
            return self.conditional(start);
        }
        let mut modes = self.modes;
        while !self.skip(":") {
            let is_on = !self.skip("-");
            match self.next_if(|c| "ims".contains(c)) {
                Some('i') => modes.ignores_case = is_on,
                // These are two names for one switch.
                Some(c) => {
                    modes.is_multiline = (c == 'm') == is_on;
                    modes.dot_takes_newline = !modes.is_multiline;
                }
                None => {
                    return malformed(
                        self.at,
                        "expected `:`, or one of the modes `i`, `m` and `s`",
                    );
                }
            }
        }
        self.body(start, modes)
    }

    /// What follows the `(?(` at `start`.
    fn conditional(&mut self, start: usize) -> Parsed<Node> {
        let test = if self.sees("?>") {
            None
        } else if self.skip("?") {
            self.backtracking_group(start + 2)?
        } else {
            let group =
                self.digits(10, usize::MAX).filter(|_| self.skip(")")).map(|it| it as usize);
            self.references.extend(group.map(|group| (group, start + 3)));
            group.map(Node::HasMatched)
        };
        let Some(test) = test else {
            return malformed(start + 2, "a condition is the number of a group, or a look-around");
        };
        let mut branches = self.enclosed(start, self.modes)?.into_iter();
        let [consequent, alternative] = [(); 2].map(|()| branches.next().unwrap_or(Node::EMPTY));
        if branches.next().is_some() {
            return malformed(start, "this conditional has more than two branches");
        }
        Ok(Node::Conditional(Box::new([test, consequent, alternative])))
    }

    /// What follows the backslash at `start`, outside brackets.
    pub(super) fn mzscheme_escape(&mut self, start: usize) -> Parsed<Node> {
        if self.is_extended() {
            if let Some(group) = self.digits(10, usize::MAX) {
                return Ok(self.backreference(group, start));
            }
            match self.next_if(|c| "bBpP".contains(c)) {
                Some('b') => {
                    return Ok(Node::Assert(Assertion::Word(Edge::Either, Repertoire::Ascii)));
                }
                Some('B') => {
                    return Ok(Node::Assert(Assertion::Word(Edge::Neither, Repertoire::Ascii)));
                }
                Some(c) => return self.category(start, c == 'P'),
                None => {}
            }
        }
        match self.escaped(start)? {
            Member::Char(c) => self.literal(c),
            Member::Class(set) => Ok(Node::Set(set)),
        }
    }

    fn escaped(&mut self, start: usize) -> Parsed<Member> {
        // A backslash at the end stands for NUL.
        let c = self.next().unwrap_or('\0');
        if !self.is_extended() || !c.is_ascii_alphabetic() {
            return Ok(Member::Char(c));
        }
        let set = match c.to_ascii_lowercase() {
            'd' => Set::spans("09"),
            's' => Set::spans(SPACE),
            'w' => Repertoire::Ascii.word().clone(),
            _ => return malformed(start, format!("there is no escape `\\{c}`")),
        };
        Ok(Member::Class(if c.is_uppercase() { set.complement() } else { set }))
    }

    /// What follows `\p` or `\P`. In a pattern of bytes too, it matches a whole character.
    fn category(&mut self, start: usize, is_negated: bool) -> Parsed<Node> {
        let name = self.skip("{").then(|| self.take_while(|c| c != '}')).filter(|_| self.skip("}"));
        let Some(name) = name else {
            return malformed(start, r"expected a category, as in `\p{Ll}`");
        };
        let set = match name.strip_prefix('^').unwrap_or(&name) {
            "." => Some(Set::all()),
            "L&" => Some(unicode::properties(&["Ll", "Lu", "Lt", "Lm"])),
            "Cs" => Some(Set::of([])),
            category => unicode::property(&format!("gc={category}")),
        };
        let Some(set) = set else {
            return malformed(start, format!("there is no category `{name}`"));
        };
        let set = if is_negated != name.starts_with('^') { set.complement() } else { set };
        self.builder.charge(&set)?;
        if let Notation::MzScheme { is_of_bytes: true, .. } = self.notation {
            self.builder.count(utf8::weight(&set))?;
            return Ok(utf8::encoding_of(&set));
        }
        Ok(Node::Set(set))
    }

    /// The member of brackets that begins with `c`, which is at `start`.
    pub(super) fn mzscheme_member(
        &mut self,
        c: char,
        start: usize,
        is_first: bool,
    ) -> Parsed<Member> {
        match c {
            '-' if !is_first && !self.sees("]") => {
                malformed(start, "a hyphen must come first or last, or make a range")
            }
            '\\' if self.is_extended() => self.escaped(start),
            '[' if self.is_extended() => match self.posix_name().as_deref().and_then(posix_class) {
                Some(set) => Ok(Member::Class(self.builder.fold(set, self.modes.folding())?)),
                None => {
                    self.at = start + 1;
                    Ok(Member::Char(c))
                }
            },
            _ => Ok(Member::Char(c)),
        }
    }
}

fn posix_class(name: &str) -> Option<Set> {
    Some(Set::spans(match name {
        "alnum" => "09AZaz",
        "alpha" => "AZaz",
        "ascii" => "\0\x7f",
        "blank" => "\t\t  ",
        "cntrl" => "\0\x1f",
        "digit" => "09",
        "graph" => "!~",
        "lower" => "az",
        "print" => "\t\t ~",
        "space" => SPACE,
        "upper" => "AZ",
        "word" => "09AZ__az",
        "xdigit" => "09AFaf",
        _ => return None,
    }))
}
