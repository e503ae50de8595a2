//! How a symbol is spelled, and gensyms.
//!
//! A gensym is interned like any symbol, under a name that holds both of its own and that no
//! spelling gives. So all that carries names (syntax objects, the cache, compiled constants) carries
//! gensyms too. Only what turns symbols into text, or text into symbols, needs this module.

use std::hash::{BuildHasher, RandomState};

use crate::machine::Cx;
use crate::value::Symbol;

/// Begins the name of a gensym. A spelling that begins with it is interned with another before it.
const MARK: char = '\u{ffff}';

/// Where unique names come from: each is the key and a serial number.
#[derive(Default)]
pub(crate) struct Gensyms {
    key: Option<String>,
    counts: [u64; 2],
    /// What the text of the next numbered one ends in, and its start unless that is `g`.
    pub next_number: usize,
    pub prefix: Option<String>,
}

/// What a symbol's name stands for.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    /// What `symbol->string` gives.
    pub text: &'a str,
    /// The unique name, if it is a gensym.
    pub unique: Option<&'a str>,
}

impl<'a> Spelling<'a> {
    /// The name of the symbol that is written `#{text unique}`.
    pub fn gensym_name(text: &str, unique: &str) -> String {
        format!("{MARK}{}:{text}{unique}", text.len())
    }
    pub fn of(name: &'a str) -> Spelling<'a> {
        let Some(rest) = name.strip_prefix(MARK) else {
            return Spelling { text: name, unique: None };
        };
        let parts = rest
            .split_once(':')
            .and_then(|(length, both)| both.split_at_checked(length.parse().ok()?));
        match parts {
            Some((text, unique)) => Spelling { text, unique: Some(unique) },
            None => Spelling { text: rest, unique: None },
        }
    }
}

impl Symbol {
    /// `string->symbol`, which never gives a gensym.
    pub fn spelled(cx: &mut Cx, text: &str) -> Symbol {
        if text.starts_with(MARK) {
            Symbol::intern(cx, &format!("{MARK}{text}"))
        } else {
            Symbol::intern(cx, text)
        }
    }

    /// The symbol that is written `#{text unique}`.
    pub fn gensym(cx: &mut Cx, text: &str, unique: &str) -> Symbol {
        Symbol::intern(cx, &Spelling::gensym_name(text, unique))
    }

    /// A gensym that no one has yet. If `is_numbered`, its text ends in a count of such gensyms.
    pub fn fresh(cx: &mut Cx, text: &str, is_numbered: bool) -> Symbol {
        let Cx { gensyms, marks, settings, .. } = cx;
        let key = gensyms.key.get_or_insert_with(|| {
            // An expansion's names follow from its source, so that it is the same each time. A run's must
            // differ from those of any other run, whose gensyms it may read.
            let salt = if settings.expanding { 0 } else { RandomState::new().hash_one(0) };
            format!("{}{salt:x}", marks.fresh())
        });
        let count = &mut gensyms.counts[usize::from(is_numbered)];
        let number = std::mem::replace(count, *count + 1);
        let (text, series) = if is_numbered {
            (format!("{text}{}", gensyms.next_number), "")
        } else {
            (text.into(), "n")
        };
        gensyms.next_number += usize::from(is_numbered);
        let unique = format!("{key}{series}-{number}");
        Symbol::gensym(cx, &text, &unique)
    }

    /// Its name, for what may make the symbol again from that. A gensym is no secret from now on, so
    /// its properties must outlast the references to it.
    pub fn disclose<'a>(self) -> &'a str {
        self.set_secret(false);
        self.name()
    }

    pub fn spelling<'a>(self) -> Spelling<'a> {
        Spelling::of(self.name())
    }
}
