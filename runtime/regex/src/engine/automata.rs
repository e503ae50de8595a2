//! Matching in linear time, with the automata of `regex-automata` over a pattern's [`Alphabet`].
//!
//! The lazy DFAs are stepped here, a character at a time, so no text is converted and none is read
//! past the place where the outcome is known.

use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{self, Dot, Hir, HirKind, Look};
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::{Slot, Subject};
use crate::limits::{self, Excess};
use crate::pattern::{Assertion, Edge, Newline, Node, Repetition};
use crate::set::Set;

/// The most positions that the threads of a Pike VM may hold among them.
const PIKE_SLOTS: usize = 1 << 22;

const NEVER_FAILS: &str = "the pattern is within the limits, and a DFA has no reason to give up";

/// What a DFA looks for, from where it starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scan {
    /// The end of the first match that starts there.
    First,
    /// The end of the longest.
    Longest,
    /// The end of the first match that starts leftmost, there or later.
    Leftmost,
    /// The start of the longest match that ends there.
    Reverse,
}

/// Each is built when it is first needed.
pub struct Automata {
    alphabet: Alphabet,
    hir: Hir,
    dfas: [Option<Box<Dfa>>; 4],
    pike: Option<PikeVM>,
}

impl Automata {
    /// For a pattern that [`Node::is_regular`].
    pub fn new(root: &Node) -> Result<Automata, Excess> {
        let alphabet = Alphabet::of(root)?;
        let mut sets = FxHashMap::default();
        for set in root.descendants().filter_map(Node::as_set) {
            sets.entry(set).or_insert_with(|| alphabet.expression(set));
        }
        if root.size(&|set| sets[set].1) > limits::SIZE {
            return Err(Excess::Size);
        }
        Ok(Automata { hir: translate(root, &sets), alphabet, dfas: Default::default(), pike: None })
    }

    /// Scans forwards. It gives the end of the match, and the index where it stopped reading.
    #[inline]
    pub fn scan(
        &mut self,
        scan: Scan,
        subject: &mut impl Subject,
        from: usize,
    ) -> (Option<usize>, usize) {
        let (dfa, alphabet) = self.dfa(scan);
        let mut state = dfa.start(alphabet, subject.before(from));
        let (mut end, mut at) = (None, from);
        while let Some(c) = subject.at(at) {
            let ends_before;
            (state, ends_before) = dfa.step(alphabet, state, c);
            if ends_before {
                end = Some(at);
            } else if state.is_dead() {
                return (end, at);
            }
            at += 1;
        }
        (if dfa.accepts_at_end(state) { Some(at) } else { end }, at)
    }

    /// The least index, from `floor` on, at which a match starts that ends at `end`.
    pub fn scan_back(
        &mut self,
        subject: &mut impl Subject,
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let (dfa, alphabet) = self.dfa(Scan::Reverse);
        let mut state = dfa.start(alphabet, subject.at(end));
        let mut start = None;
        for at in (floor..=end).rev() {
            let Some(c) = subject.before(at) else {
                return if dfa.accepts_at_end(state) { Some(at) } else { start };
            };
            let mut code = alphabet.code(c);
            code[..alphabet.width].reverse();
            let starts_after;
            (state, starts_after) = dfa.read(state, code, alphabet.width);
            if starts_after {
                start = Some(at);
            } else if state.is_dead() {
                break;
            }
        }
        start
    }

    /// Fills `slots` for the match that is known to take just `span`. It gives false, and does
    /// nothing, if the pattern has too many groups for its size.
    pub fn capture(
        &mut self,
        subject: &mut impl Subject,
        span: Range<usize>,
        slots: &mut [Slot],
    ) -> bool {
        // Of all the matches from the start, the last to end is the one that ends with the span.
        let pike = self.pike.get_or_insert_with(|| {
            let nfa = compile(&self.hir, thompson::Config::new());
            let config = PikeVM::config().match_kind(MatchKind::All);
            PikeVM::builder().configure(config).build_from_nfa(nfa).expect(NEVER_FAILS)
        });
        if pike.get_nfa().states().len().saturating_mul(slots.len()) > PIKE_SLOTS {
            return false;
        }
        // Assertions look at one character on each side.
        let (origin, width) = (span.start.saturating_sub(1), self.alphabet.width);
        let text = (origin..=span.end).map_while(|index| subject.at(index));
        let bytes: Vec<u8> =
            text.flat_map(|c| self.alphabet.code(c).into_iter().take(width)).collect();
        let within = (span.start - origin) * width..(span.end - origin) * width;
        let mut offsets = vec![None; slots.len()];
        let input = Input::new(&bytes).span(within).anchored(Anchored::Yes);
        pike.search_slots(&mut pike.create_cache(), &input, &mut offsets);
        for (slot, offset) in slots.iter_mut().zip(offsets) {
            *slot = offset.map_or(Slot::UNSET, |offset| Slot(origin + offset.get() / width));
        }
        true
    }

    #[inline]
    fn dfa(&mut self, scan: Scan) -> (&mut Dfa, &Alphabet) {
        let build = || Dfa::new(&self.hir, scan, self.alphabet.width);
        (self.dfas[scan as usize].get_or_insert_with(build), &self.alphabet)
    }
}

struct Dfa {
    dfa: DFA,
    cache: Cache,
}

impl Dfa {
    #[cold]
    fn new(hir: &Hir, scan: Scan, width: usize) -> Box<Dfa> {
        let config = thompson::Config::new().which_captures(WhichCaptures::None);
        let nfa = if scan == Scan::Leftmost {
            // The DFA's own search would also try the places within a code.
            let any = Hir::concat(vec![Hir::dot(Dot::AnyByte); width]);
            let skipped = repeat(any, Repetition { least: 0, most: None, is_greedy: false });
            compile(&Hir::concat(vec![skipped, hir.clone()]), config)
        } else {
            compile(hir, config.reverse(scan == Scan::Reverse))
        };
        let kind = match scan {
            Scan::First | Scan::Leftmost => MatchKind::LeftmostFirst,
            Scan::Longest | Scan::Reverse => MatchKind::All,
        };
        let config = DFA::config().match_kind(kind).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).expect(NEVER_FAILS);
        Box::new(Dfa { cache: dfa.create_cache(), dfa })
    }

    /// The state to start in, with `behind` on the side that will not be read.
    #[inline]
    fn start(&mut self, alphabet: &Alphabet, behind: Option<u32>) -> LazyStateID {
        let config = start::Config::new().anchored(Anchored::Yes);
        let config = config.look_behind(behind.map(|c| alphabet.code(c)[0]));
        self.dfa.start_state(&mut self.cache, &config).expect(NEVER_FAILS)
    }

    #[inline(always)]
    fn step(&mut self, alphabet: &Alphabet, state: LazyStateID, c: u32) -> (LazyStateID, bool) {
        self.read(state, alphabet.code(c), alphabet.width)
    }

    /// The state after a code, and whether there was a match before it: a DFA tells one byte late.
    #[inline(always)]
    fn read(&mut self, state: LazyStateID, code: [u8; 4], width: usize) -> (LazyStateID, bool) {
        let mut next =
            |state, byte| self.dfa.next_state(&mut self.cache, state, byte).expect(NEVER_FAILS);
        let first = next(state, code[0]);
        let last =
            if width == 1 { first } else { code[1..width].iter().copied().fold(first, next) };
        (last, first.is_match())
    }

    #[inline]
    fn accepts_at_end(&mut self, state: LazyStateID) -> bool {
        self.dfa.next_eoi_state(&mut self.cache, state).expect(NEVER_FAILS).is_match()
    }
}

fn compile(hir: &Hir, config: thompson::Config) -> NFA {
    let config = config.utf8(false).nfa_size_limit(None);
    NFA::compiler().configure(config).build_from_hir(hir).expect(NEVER_FAILS)
}

fn translate(node: &Node, sets: &FxHashMap<&Set, (Hir, usize)>) -> Hir {
    let mut parts: Vec<Hir> = node.children().iter().map(|node| translate(node, sets)).collect();
    match node {
        Node::Set(set) => sets[set].0.clone(),
        Node::Sequence(_) => Hir::concat(parts),
        Node::Choice(_) => {
            // Otherwise `.*?a|.*?b` would become `.*?(a|b)`, which prefers other matches.
            if parts.iter().all(|part| matches!(part.kind(), HirKind::Concat(_))) {
                parts.push(Hir::fail());
            }
            Hir::alternation(parts)
        }
        Node::Repeat(_, repetition) => repeat(parts.remove(0), *repetition),
        Node::Group(group, _) => Hir::capture(hir::Capture {
            index: *group as u32,
            name: None,
            sub: Box::new(parts.remove(0)),
        }),
        Node::Assert(assertion) => Hir::look(look(*assertion)),
        _ => unreachable!("the pattern is regular"),
    }
}

fn repeat(body: Hir, Repetition { least, most, is_greedy }: Repetition) -> Hir {
    Hir::repetition(hir::Repetition {
        min: least,
        max: most,
        greedy: is_greedy,
        sub: Box::new(body),
    })
}

fn look(assertion: Assertion) -> Look {
    match assertion {
        Assertion::Start => Look::Start,
        Assertion::End => Look::End,
        Assertion::LineStart(Newline::Linefeed) => Look::StartLF,
        Assertion::LineEnd(Newline::Linefeed) => Look::EndLF,
        Assertion::LineStart(Newline::Any) => Look::StartCRLF,
        Assertion::LineEnd(Newline::Any) => Look::EndCRLF,
        Assertion::Word(Edge::Start, _) => Look::WordStartAscii,
        Assertion::Word(Edge::End, _) => Look::WordEndAscii,
        Assertion::Word(Edge::Either, _) => Look::WordAscii,
        Assertion::Word(Edge::Neither, _) => Look::WordAsciiNegate,
        Assertion::GraphemeBoundary => unreachable!("the pattern is regular"),
    }
}
