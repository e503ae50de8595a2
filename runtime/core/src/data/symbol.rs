//! How a symbol is spelled, and gensyms.
//!
//! A gensym is found like any symbol, by a name that holds both of its own and that no
//! spelling gives. So all that carries names (syntax objects, the cache, compiled constants) carries
//! gensyms too. Only what turns symbols into text, or text into symbols, needs this module.

use crate::machine::Cx;
use crate::value::Symbol;

/// Begins the name of a gensym. A spelling that begins with it is interned with another before it.
pub(super) const MARK: char = '\u{ffff}';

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

    #[inline]
    pub fn of(name: &'a str) -> Spelling<'a> {
        let is_plain = name.as_bytes().first().is_none_or(u8::is_ascii);
        if is_plain { Spelling { text: name, unique: None } } else { Spelling::of_any(name) }
    }

    fn of_any(name: &'a str) -> Spelling<'a> {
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

    /// Its name, for what may make the symbol again from that. A gensym is no secret from now on, so
    /// its properties must outlast the references to it.
    pub fn disclose<'a>(self) -> &'a str {
        self.set_secret(false);
        self.name()
    }

    #[inline]
    pub fn spelling<'a>(self) -> Spelling<'a> {
        Spelling::of(self.name())
    }
}
