//! For MzScheme's `regexp-…`, which search strings, byte strings and ports.

use std::cell::{RefCell, RefMut};

use cargo_scheme_core::data::range;
use cargo_scheme_core::data::regexp::Regexp;
use cargo_scheme_core::io::input::Input;
use cargo_scheme_core::machine::{Charge, Cx, Outcome};
use cargo_scheme_core::value::{Argument, Bytevector, Symbol, Text, Value};
use cargo_scheme_io::reading::scan_port;

use super::{give_up, positions};
use crate::engine::{Bytes, Detail, Regex};
use crate::limits::{self, Excess};
use crate::syntax::{self, Malformed, Notation};
use crate::utf8;

/// What a [`Regexp`] keeps once it has been used.
struct Compiled {
    /// Over the characters or the bytes of its source.
    plain: RefCell<Regex>,
    /// Over the UTF-8 of those characters.
    encoded: RefCell<Option<Regex>>,
    _charge: Charge,
}

#[derive(Clone, Copy)]
struct Handle {
    value: Value,
    regexp: &'static Regexp,
}

impl Argument for Handle {
    const EXPECTED: &'static str = "a regular expression";

    fn accept(value: Value) -> Option<Handle> {
        value.as_foreign().map(|regexp| Handle { value, regexp })
    }
}

impl Handle {
    fn compile(self, cx: &mut Cx) -> Result<&'static Compiled, Malformed> {
        let Regexp { source, is_extended, is_of_bytes, compiled } = self.regexp;
        if compiled.get().is_none() {
            let notation =
                Notation::MzScheme { is_extended: *is_extended, is_of_bytes: *is_of_bytes };
            let regex = Regex::new(syntax::parse(&Vec::from_iter(source.chars()), notation)?)?;
            let charge = cx.charge(regex.footprint());
            _ = compiled.set(Box::new(Compiled {
                plain: regex.into(),
                encoded: None.into(),
                _charge: charge,
            }));
        }
        Ok(compiled.get().and_then(|it| it.downcast_ref()).expect("nothing else fills it"))
    }

    /// A literal is not checked until here, since the reader has no parser for it.
    fn compiled(self, cx: &mut Cx) -> Option<&'static Compiled> {
        self.compile(cx).map_or_else(|error| cx.fail(error.to_string(), &[self.value]), Some)
    }

    fn over_bytes(self, cx: &mut Cx) -> Option<RefMut<'static, Regex>> {
        let Compiled { plain, encoded, .. } = self.compiled(cx)?;
        if self.regexp.is_of_bytes {
            return Some(plain.borrow_mut());
        }
        let mut encoded = encoded.borrow_mut();
        if encoded.is_none() {
            *encoded =
                Some(encode(&plain.borrow()).map_or_else(|excess| give_up(cx, excess), Some)?);
        }
        RefMut::filter_map(encoded, Option::as_mut).ok()
    }
}

fn encode(regex: &Regex) -> Result<Regex, Excess> {
    let mut pattern = regex.pattern().clone();
    if pattern.root.size(&utf8::weight) > limits::SIZE {
        return Err(Excess::Size);
    }
    utf8::encode(&mut pattern.root);
    Regex::new(pattern)
}

/// Gives a regexp, or else a message. `source` is a string or a byte string.
fn make_regexp(cx: &mut Cx, source: Value, is_extended: bool) -> Outcome {
    let regexp = match source.as_bytevector() {
        Some(bytes) => Regexp::new(bytes.iter().map(char::from).collect(), is_extended, true),
        None => Regexp::new(cx.expect::<Text>(source)?.into(), is_extended, false),
    };
    let value = cx.new_foreign(regexp);
    Some(match cx.expect::<Handle>(value)?.compile(cx) {
        Ok(_) => value,
        Err(error) => Text::from_str(cx, &error.to_string()).value(),
    })
}

/// Searches from `from` on, in the part of a string or a byte string that `start` and `end` bound.
fn search_sequence(
    cx: &mut Cx,
    handle: Handle,
    input: Value,
    start: usize,
    end: usize,
    from: usize,
) -> Outcome {
    let from = from.saturating_sub(start);
    if let Some(text) = input.as_text() {
        let mut subject =
            &text.cells()[range::selected(cx, input, text.len(), Some(start), Some(end))?];
        let mut regex = handle.compiled(cx)?.plain.borrow_mut();
        return positions(cx, regex.search(&mut subject, from, Detail::Groups), start);
    }
    let bytes = cx.expect::<Bytevector>(input)?;
    let cells = &bytes.cells()[range::selected(cx, input, bytes.len(), Some(start), Some(end))?];
    let mut subject = Bytes { fetch: &mut |index| Some(cells.get(index)?.get()), may_wait: false };
    let mut regex = handle.over_bytes(cx)?;
    positions(cx, regex.search(&mut subject, from, Detail::Groups), start)
}

/// What a search does to a port.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Peek,
    /// It finds nothing if it would have to wait.
    PeekImmediately,
}

impl Argument for Access {
    const EXPECTED: &'static str = "`read`, `peek` or `peek-immediately`";

    fn accept(value: Value) -> Option<Access> {
        match Symbol::accept(value)?.name() {
            "read" => Some(Access::Read),
            "peek" => Some(Access::Peek),
            "peek-immediately" => Some(Access::PeekImmediately),
            _ => None,
        }
    }
}

/// The bytes of a port from `start` up to `end`, counted from its position. All stay in its buffer.
struct Window<'a> {
    cx: &'a mut Cx,
    input: &'a mut Input,
    start: usize,
    end: usize,
    access: Access,
    /// Whether it has stopped where it would have had to wait, and where the heap had no more room.
    is_blocked: bool,
    is_too_large: bool,
}

impl Window<'_> {
    #[inline]
    fn byte(&mut self, index: usize) -> Option<u8> {
        let ahead = self.start.checked_add(index).filter(|&ahead| ahead < self.end)?;
        self.buffer(ahead + 1).then(|| self.input.buffered()[ahead])
    }

    /// Whether `count` bytes can be had.
    #[inline]
    fn buffer(&mut self, count: usize) -> bool {
        while self.input.buffered().len() < count {
            self.is_blocked |= self.access == Access::PeekImmediately && !self.input.is_ready();
            self.is_too_large |= self.cx.reserve(self.input.buffered().len(), 1).is_none();
            if self.is_blocked || self.is_too_large || !self.input.extend() {
                return false;
            }
        }
        true
    }

    /// The positions of the first match, and how many of the port's bytes they or a failure cover.
    fn search(&mut self, regex: &mut Regex) -> Option<(Value, usize)> {
        let mut found = Ok(None);
        if self.buffer(self.start) {
            let mut subject = Bytes { fetch: &mut |index| self.byte(index), may_wait: true };
            found = regex.search(&mut subject, 0, Detail::Groups);
        }
        let covered = match found {
            _ if self.is_blocked => return Some((Value::FALSE, 0)),
            Ok(Some(slots)) => self.start + slots.iter().filter_map(|slot| slot.get()).max()?,
            Ok(None) if self.access == Access::Read => {
                self.buffer(self.end);
                self.input.buffered().len().min(self.end)
            }
            _ => 0,
        };
        (!self.is_too_large).then_some((positions(self.cx, found, self.start)?, covered))
    }
}

/// Gives a pair of the positions, and the bytes from `start` on that they lie in. A read consumes
/// the port up to the end of the match. If there is none, it consumes and gives all up to `end`.
fn search_port(
    cx: &mut Cx,
    handle: Handle,
    port: Value,
    start: usize,
    end: Value,
    access: Access,
) -> Outcome {
    let end = if end.is_true() { cx.expect(end)? } else { usize::MAX };
    let mut regex = handle.over_bytes(cx)?;
    scan_port(cx, port, |cx, input| {
        let mut window =
            Window { cx, input, start, end, access, is_blocked: false, is_too_large: false };
        let (positions, covered) = window.search(&mut regex)?;
        let bytes = Bytevector::new(cx, &input.buffered()[start.min(covered)..covered]);
        if access == Access::Read {
            let match_end = positions.as_vector().and_then(|it| usize::accept(it.get(1)?));
            input.advance(match_end.unwrap_or(covered));
        }
        Some(cx.cons(positions, bytes.value()))
    })
}

cargo_scheme_core::primitives! {
    checked {
        "%make-regexp" => make_regexp(source is_extended): Allocates;
        "%search-sequence" => search_sequence(regexp input start end from): Allocates;
        "%search-port" => search_port(regexp port start end access): Transfers;
    }
}
