//! Random patterns, how each notation spells them, and a matcher that is too simple to be wrong.

use std::ops::Range;

pub const LETTERS: [char; 7] = ['a', 'a', 'b', 'c', 'é', ' ', '\n'];

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    pub fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn text(&mut self, longest: usize) -> Vec<char> {
        (0..self.below(longest + 1)).map(|_| self.pick(&LETTERS)).collect()
    }
}

#[derive(Debug)]
pub enum Model {
    Letter(char),
    AllBut(char),
    Start,
    End,
    LineStart,
    LineEnd,
    WordBoundary,
    Both(Box<Model>, Box<Model>),
    Either(Box<Model>, Box<Model>),
    Repeat { body: Box<Model>, least: usize, most: Option<usize>, is_greedy: bool },
    Group(usize, Box<Model>),
    Ahead(Box<Model>, bool),
    Behind(char, bool),
    Again(usize),
}

/// Which forms a pattern may have.
#[derive(Clone, Copy)]
pub struct Forms {
    pub lazy: bool,
    pub backtracking: bool,
}

/// The span of the whole match, and then of each group.
pub type Spans = Vec<Option<Range<usize>>>;

impl Model {
    /// It numbers its groups from after `groups`, which it updates.
    pub fn random(random: &mut Random, forms: Forms, depth: usize, groups: &mut usize) -> Model {
        let kind = if depth == 0 {
            random.below(4)
        } else {
            random.below(if forms.backtracking { 14 } else { 11 })
        };
        let (letter, flag, earlier) = (random.pick(&LETTERS), random.flip(), *groups);
        let (least, more, is_lazy) =
            (random.below(3), random.below(3), forms.lazy && random.flip());
        let choice = random.below(60);
        *groups += usize::from(kind == 10);
        let mut part = || Box::new(Model::random(random, forms, depth - 1, groups));
        match kind {
            0 | 1 => Model::Letter(letter),
            2 => Model::AllBut(letter),
            3 => match choice % 5 {
                0 => Model::Start,
                1 => Model::End,
                2 => Model::LineStart,
                3 => Model::LineEnd,
                _ => Model::WordBoundary,
            },
            4..=6 => Model::Both(part(), part()),
            7 => Model::Either(part(), part()),
            8 | 9 => {
                // Engines differ on a turn that consumes nothing.
                let body = Box::new(Model::Both(Box::new(Model::AllBut(letter)), part()));
                Model::Repeat {
                    body,
                    least,
                    most: flag.then_some(least + more),
                    is_greedy: !is_lazy,
                }
            }
            10 => Model::Group(earlier + 1, part()),
            11 => Model::Ahead(part(), flag),
            13 if earlier > 0 => Model::Again(1 + choice % earlier),
            _ => Model::Behind(letter, flag),
        }
    }

    /// In Perl's notation, which for these forms is also that of `#px`.
    pub fn perl(&self) -> String {
        let sign = |is_wanted: bool| if is_wanted { '=' } else { '!' };
        match self {
            Model::Letter(c) => c.to_string(),
            Model::AllBut(c) => format!("[^{c}]"),
            Model::Start => "^".into(),
            Model::End => "$".into(),
            Model::LineStart => "(?m:^)".into(),
            Model::LineEnd => "(?m:$)".into(),
            Model::WordBoundary => r"\b".into(),
            Model::Both(a, b) => a.perl() + &b.perl(),
            Model::Either(a, b) => format!("(?:{}|{})", a.perl(), b.perl()),
            Model::Repeat { body, least, most, is_greedy } => {
                let most = most.map_or(String::new(), |most| most.to_string());
                format!(
                    "(?:{}){{{least},{most}}}{}",
                    body.perl(),
                    if *is_greedy { "" } else { "?" }
                )
            }
            Model::Group(_, body) => format!("({})", body.perl()),
            Model::Ahead(body, is_wanted) => format!("(?{}{})", sign(*is_wanted), body.perl()),
            Model::Behind(c, is_wanted) => format!("(?<{}{c})", sign(*is_wanted)),
            Model::Again(group) => format!(r"\{group}"),
        }
    }

    pub fn sre(&self) -> String {
        let sign = |is_wanted: bool| if is_wanted { "" } else { "neg-" };
        match self {
            Model::Letter(c) => format!("\"{c}\""),
            Model::AllBut(c) => format!("(~ \"{c}\")"),
            Model::Start => "bos".into(),
            Model::End => "eos".into(),
            Model::LineStart => "bol".into(),
            Model::LineEnd => "eol".into(),
            Model::WordBoundary => "(or bow eow)".into(),
            Model::Both(a, b) => format!("(: {} {})", a.sre(), b.sre()),
            Model::Either(a, b) => format!("(or {} {})", a.sre(), b.sre()),
            Model::Repeat { body, least, most, is_greedy } => {
                let most = most.map_or("#f".into(), |most| most.to_string());
                format!("(**{} {least} {most} {})", if *is_greedy { "" } else { "?" }, body.sre())
            }
            Model::Group(_, body) => format!("($ {})", body.sre()),
            Model::Ahead(body, is_wanted) => {
                format!("({}look-ahead {})", sign(*is_wanted), body.sre())
            }
            Model::Behind(c, is_wanted) => format!("({}look-behind \"{c}\")", sign(*is_wanted)),
            Model::Again(group) => format!("(backref {group})"),
        }
    }
}

pub struct Oracle<'a> {
    pub text: &'a [char],
    pub groups: usize,
    pub is_word: fn(char) -> bool,
}

impl Oracle<'_> {
    /// The matches from `start`, in the order in which backtracking finds them.
    pub fn matches(&self, model: &Model, start: usize) -> Vec<Spans> {
        let ways = self.ways(model, start, &vec![None; self.groups + 1]).into_iter();
        ways.map(|(end, spans)| [&[Some(start..end)], &spans[1..]].concat()).collect()
    }

    fn ways(&self, model: &Model, at: usize, spans: &Spans) -> Vec<(usize, Spans)> {
        let (previous, next) =
            (at.checked_sub(1).map(|at| self.text[at]), self.text.get(at).copied());
        let pass = |holds: bool, count| Vec::from_iter(holds.then(|| (at + count, spans.clone())));
        match model {
            Model::Letter(c) => pass(next == Some(*c), 1),
            Model::AllBut(c) => pass(next.is_some_and(|next| next != *c), 1),
            Model::Start => pass(previous.is_none(), 0),
            Model::End => pass(next.is_none(), 0),
            Model::LineStart => pass(previous.is_none_or(|c| c == '\n'), 0),
            Model::LineEnd => pass(next.is_none_or(|c| c == '\n'), 0),
            Model::WordBoundary => {
                pass(previous.is_some_and(self.is_word) != next.is_some_and(self.is_word), 0)
            }
            Model::Both(a, b) => self
                .ways(a, at, spans)
                .iter()
                .flat_map(|(at, spans)| self.ways(b, *at, spans))
                .collect(),
            Model::Either(a, b) => [self.ways(a, at, spans), self.ways(b, at, spans)].concat(),
            Model::Repeat { .. } => self.turns(model, 0, at, spans),
            Model::Group(group, body) => {
                let mut ways = self.ways(body, at, spans);
                ways.iter_mut().for_each(|(end, spans)| spans[*group] = Some(at..*end));
                ways
            }
            Model::Ahead(body, true) => self
                .ways(body, at, spans)
                .into_iter()
                .take(1)
                .map(|(_, spans)| (at, spans))
                .collect(),
            Model::Ahead(body, false) => pass(self.ways(body, at, spans).is_empty(), 0),
            Model::Behind(c, is_wanted) => pass((previous == Some(*c)) == *is_wanted, 0),
            Model::Again(group) => match spans[*group].clone() {
                Some(span) => {
                    pass(self.text[at..].starts_with(&self.text[span.clone()]), span.len())
                }
                None => vec![],
            },
        }
    }

    fn turns(&self, model: &Model, taken: usize, at: usize, spans: &Spans) -> Vec<(usize, Spans)> {
        let Model::Repeat { body, least, most, is_greedy } = model else { unreachable!() };
        let once = if Some(taken) == *most { vec![] } else { self.ways(body, at, spans) };
        let more =
            once.iter().flat_map(|(at, spans)| self.turns(model, taken + 1, *at, spans)).collect();
        let stop = Vec::from_iter((taken >= *least).then(|| (at, spans.clone())));
        if *is_greedy { [more, stop].concat() } else { [stop, more].concat() }
    }
}
