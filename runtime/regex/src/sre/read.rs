//! From an SRE to a pattern. The SRE may be any datum, a circular one too.

use cargo_scheme_core::value::Value;

use super::named;
use crate::builder::Builder;
use crate::limits::Excess;
use crate::pattern::{Assertion, Direction, Edge, Newline, Node, Pattern, Preference, Repetition};
use crate::set::Set;
use crate::unicode::Repertoire;

pub struct Invalid {
    pub message: String,
    /// The part of the SRE that is at fault, unless the whole is.
    pub culprit: Option<Value>,
}

impl From<Excess> for Invalid {
    fn from(excess: Excess) -> Invalid {
        Invalid { message: excess.to_string(), culprit: None }
    }
}

type Read<T> = Result<T, Invalid>;

fn invalid<T>(message: impl Into<String>, culprit: Value) -> Read<T> {
    Err(Invalid { message: message.into(), culprit: Some(culprit) })
}

/// `char_set` gives the members of a value that is an SRFI 14 set.
pub fn read(sre: Value, char_set: &mut dyn FnMut(Value) -> Option<Set>) -> Read<Pattern> {
    let mut reader = Reader { builder: Builder::default(), char_set, references: Vec::new() };
    let context = Context { ignores_case: false, repertoire: Repertoire::Unicode, captures: true };
    let root = reader.node(sre, context)?;
    let groups = 1..=reader.builder.group_count();
    if let Some(&(_, form)) = reader.references.iter().find(|(group, _)| !groups.contains(group)) {
        return invalid("there is no such submatch", form);
    }
    // The SRFI prefers the longest match, but that would defeat a repetition that is not greedy.
    let is_lazy =
        |node: &Node| matches!(node, Node::Repeat(_, Repetition { is_greedy: false, .. }));
    let is_plain = root.is_regular() && !root.descendants().any(is_lazy);
    Ok(reader.builder.finish(root, if is_plain { Preference::Longest } else { Preference::First }))
}

/// What the `w/…` forms set.
#[derive(Clone, Copy)]
struct Context {
    ignores_case: bool,
    repertoire: Repertoire,
    captures: bool,
}

impl Context {
    fn folding(self) -> Option<Repertoire> {
        self.ignores_case.then_some(self.repertoire)
    }

    /// The context inside `operator`, if that only makes a sequence.
    fn within(self, operator: &str) -> Option<Context> {
        Some(match operator {
            ":" | "seq" => self,
            "w/case" => Context { ignores_case: false, ..self },
            "w/nocase" => Context { ignores_case: true, ..self },
            "w/ascii" => Context { repertoire: Repertoire::Ascii, ..self },
            "w/unicode" => Context { repertoire: Repertoire::Unicode, ..self },
            "w/nocapture" => Context { captures: false, ..self },
            _ => return None,
        })
    }

    fn edge(self, edge: Edge) -> Node {
        Node::Assert(Assertion::Word(edge, self.repertoire))
    }

    fn word(self, body: Node) -> Node {
        Node::Sequence(vec![self.edge(Edge::Start), body, self.edge(Edge::End)])
    }

    fn word_of(self, letters: Set) -> Node {
        self.word(Node::Set(letters).repeat(Repetition::greedy(1, None)))
    }
}

struct Reader<'a> {
    builder: Builder,
    char_set: &'a mut dyn FnMut(Value) -> Option<Set>,
    /// Each group that is referred to by number, with the form that does so.
    references: Vec<(usize, Value)>,
}

impl Reader<'_> {
    fn node(&mut self, sre: Value, context: Context) -> Read<Node> {
        if sre.as_pair().is_none() {
            return self.atom(sre, context);
        }
        self.builder.descend()?;
        let node = self.form(sre, context)?;
        self.builder.ascend();
        node.as_set().map_or(Ok(()), |set| self.builder.charge(set))?;
        Ok(node)
    }

    fn nodes(&mut self, sres: &[Value], context: Context) -> Read<Vec<Node>> {
        sres.iter().map(|&sre| self.node(sre, context)).collect()
    }

    fn sequence(&mut self, sres: &[Value], context: Context) -> Read<Node> {
        self.nodes(sres, context).map(Node::sequence)
    }

    fn atom(&mut self, sre: Value, context: Context) -> Read<Node> {
        if let Some(c) = sre.as_char() {
            return Ok(self.builder.literal(c, context.folding())?);
        }
        self.builder.count(1)?;
        if let Some(text) = sre.as_text() {
            let literals = text.iter().map(|c| self.builder.literal(c, context.folding()));
            Ok(Node::sequence(literals.collect::<Result<_, _>>()?))
        } else if let Some(symbol) = sre.as_symbol() {
            self.named(symbol.name(), sre, context)
        } else if let Some(set) = (self.char_set)(sre) {
            Ok(Node::Set(self.builder.fold(set, context.folding())?))
        } else {
            invalid("this is not an SRE", sre)
        }
    }

    fn named(&mut self, name: &str, sre: Value, context: Context) -> Read<Node> {
        let is_ascii = context.repertoire == Repertoire::Ascii;
        Ok(match name {
            "bos" => Node::Assert(Assertion::Start),
            "eos" => Node::Assert(Assertion::End),
            "bol" => Node::Assert(Assertion::LineStart(Newline::Any)),
            "eol" => Node::Assert(Assertion::LineEnd(Newline::Any)),
            "bow" => context.edge(Edge::Start),
            "eow" => context.edge(Edge::End),
            "nwb" => context.edge(Edge::Neither),
            "word" => context.word_of(self.builder.fold(context.repertoire.word().clone(), None)?),
            "bog" | "eog" if is_ascii => Node::EMPTY,
            "bog" | "eog" => Node::Assert(Assertion::GraphemeBoundary),
            "grapheme" if is_ascii => Node::Set(context.repertoire.all()),
            "grapheme" => Node::Grapheme,
            _ => match named::set(name, context.repertoire) {
                Some(set) => Node::Set(
                    self.builder.fold(set, context.folding().filter(|_| named::has_case(name)))?,
                ),
                None => return invalid("no SRE has this name", sre),
            },
        })
    }

    fn form(&mut self, form: Value, context: Context) -> Read<Node> {
        if form.list_length().is_none() {
            return invalid("an SRE must be a proper list", form);
        }
        let items: Vec<Value> = form.items().collect();
        let Some(operator) = items[0].as_symbol().map(|symbol| symbol.name()) else {
            return match items[..] {
                [only] if only.as_text().is_some() => self.set("char-set", &items, form, context),
                _ => {
                    invalid("an SRE must begin with an operator, or be a list of one string", form)
                }
            };
        };
        let operands = &items[1..];
        if let Some(context) = context.within(operator) {
            return self.sequence(operands, context);
        } else if let Some((repetition, body)) = repetition(operator, operands, form)? {
            return Ok(self.sequence(body, context)?.repeat(repetition));
        } else if let Some((direction, is_negated)) = look_around(operator) {
            return Ok(self.sequence(operands, context)?.look(direction, is_negated));
        }
        match operator {
            "or" | "|" => self.nodes(operands, context).map(Node::choice),
            "$" | "submatch" => self.submatch(None, operands, context),
            "->" | "=>" | "submatch-named" => {
                match operands.first().and_then(|name| name.as_symbol()) {
                    Some(name) => self.submatch(Some(name.name()), &operands[1..], context),
                    None => invalid("a named submatch must begin with a symbol", form),
                }
            }
            "backref" => self.backreference(operands, form, context),
            "atomic" => Ok(Node::Atomic(Box::new(self.sequence(operands, context)?))),
            "word" => Ok(context.word(self.sequence(operands, context)?)),
            "word+" => {
                let letters = Set::union(&self.sets(operands, context)?)
                    .intersection(context.repertoire.word());
                self.builder.charge(context.repertoire.word())?;
                Ok(context.word_of(letters))
            }
            _ => self.set(operator, operands, form, context),
        }
    }

    fn submatch(&mut self, name: Option<&str>, body: &[Value], context: Context) -> Read<Node> {
        let group = context.captures.then(|| self.builder.open_group(name));
        let body = self.sequence(body, context)?;
        Ok(match group {
            Some(group) => Node::Group(group, Box::new(body)),
            None => body,
        })
    }

    fn backreference(&mut self, operands: &[Value], form: Value, context: Context) -> Read<Node> {
        let folding = context.folding();
        let &[field] = operands else { return invalid("`backref` takes one number or name", form) };
        if let Some(name) = field.as_symbol() {
            let reference = self.builder.named_reference(name.name(), folding)?;
            return reference
                .map_or_else(|| invalid("no earlier submatch has this name", form), Ok);
        }
        let group = count(field).unwrap_or(0) as usize;
        self.references.push((group, form));
        Ok(Node::Backreference { group, folding })
    }

    fn sets(&mut self, sres: &[Value], context: Context) -> Read<Vec<Set>> {
        let mut set = |sre| match self.node(sre, context)? {
            Node::Set(set) => Ok(set),
            _ => invalid("this is not a set of characters", sre),
        };
        sres.iter().map(|&sre| set(sre)).collect()
    }

    /// The forms that make a set of characters.
    fn set(
        &mut self,
        operator: &str,
        operands: &[Value],
        form: Value,
        context: Context,
    ) -> Read<Node> {
        let all = context.repertoire.all();
        Ok(Node::Set(match operator {
            "char-set" => match operands {
                [only] if only.as_text().is_some() => {
                    let members = Set::of(self.characters(operands)?);
                    self.builder.fold(members, context.folding())?
                }
                _ => return invalid("`char-set` takes one string", form),
            },
            "/" | "char-range" => {
                let ends = self.characters(operands)?;
                if ends.len() % 2 == 1 || ends.chunks(2).any(|pair| pair[0] > pair[1]) {
                    return invalid("ranges are pairs of characters, with the lower first", form);
                }
                self.builder.fold(Set::spans(&String::from_iter(ends)), context.folding())?
            }
            "~" | "complement" => all.without(&Set::union(&self.sets(operands, context)?)),
            "&" | "and" if operands.is_empty() => all,
            "&" | "and" => {
                let outside: Vec<_> =
                    self.sets(operands, context)?.iter().map(Set::complement).collect();
                Set::union(&outside).complement()
            }
            "-" | "difference" => match self.sets(operands, context)?.split_first() {
                Some((base, others)) => base.without(&Set::union(others)),
                None => return invalid("a difference needs a set to take from", form),
            },
            _ => return invalid("no SRE has this operator", form),
        }))
    }

    /// All those of some strings and characters.
    fn characters(&mut self, operands: &[Value]) -> Read<Vec<char>> {
        let mut characters = Vec::new();
        for &operand in operands {
            self.builder.count(1)?;
            self.builder.count_ranges(operand.as_text().map_or(0, |text| text.len()))?;
            match (operand.as_text(), operand.as_char()) {
                (Some(text), _) => characters.extend(text.iter()),
                (_, Some(c)) => characters.push(c),
                _ => return invalid("expected a string or a character", operand),
            }
        }
        Ok(characters)
    }
}

/// One that is too large for the type becomes its largest, and so passes the limit on size.
fn count(value: Value) -> Option<u32> {
    value.as_fixnum().filter(|&n| n >= 0).map(|n| n.try_into().unwrap_or(u32::MAX))
}

/// How `operator` repeats, if it does, and the operands that it repeats.
fn repetition<'a>(
    operator: &str,
    operands: &'a [Value],
    form: Value,
) -> Read<Option<(Repetition, &'a [Value])>> {
    let count_at = |index: usize| match operands.get(index).copied().and_then(count) {
        Some(count) => Ok(count),
        None => invalid(
            format!("`{operator}` lacks a count, an exact integer that is not negative"),
            form,
        ),
    };
    let (least, most, counts) = match operator {
        "*" | "zero-or-more" | "*?" | "non-greedy-zero-or-more" => (0, None, 0),
        "+" | "one-or-more" => (1, None, 0),
        "?" | "optional" | "??" | "non-greedy-optional" => (0, Some(1), 0),
        "=" | "exactly" => (count_at(0)?, Some(count_at(0)?), 1),
        ">=" | "at-least" => (count_at(0)?, None, 1),
        "**" | "repeated" | "**?" | "non-greedy-repeated" => {
            let is_bounded = operands.get(1) != Some(&Value::FALSE);
            (count_at(0)?, is_bounded.then(|| count_at(1)).transpose()?, 2)
        }
        _ => return Ok(None),
    };
    if most.is_some_and(|most| most < least) {
        return invalid("the first count is above the second", form);
    }
    let is_greedy = !matches!(operator, "*?" | "??" | "**?") && !operator.starts_with("non-greedy");
    Ok(Some((Repetition { least, most, is_greedy }, &operands[counts..])))
}

/// Where `operator` looks, if it does, and whether it is negated.
fn look_around(operator: &str) -> Option<(Direction, bool)> {
    match operator {
        "look-ahead" => Some((Direction::Ahead, false)),
        "look-behind" => Some((Direction::Behind, false)),
        "neg-look-ahead" => Some((Direction::Ahead, true)),
        "neg-look-behind" => Some((Direction::Behind, true)),
        _ => None,
    }
}
