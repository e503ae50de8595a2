//! Keywords that are written in Rust: how they are declared, what they are given, and their labels.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{
    Form, Label, MarkSupply, Name, Rib, Span, Syntax, UnitId, Wrap,
};

use super::Expander;
use super::body::Body;
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};

/// The unit that their labels belong to.
pub(super) const KEYWORD_UNIT: UnitId = UnitId(1);

pub(crate) struct Keyword {
    pub name: &'static str,
    /// What follows the keyword, for a message about a malformed use.
    pub operands: &'static str,
    pub kind: Kind,
}

impl Keyword {
    /// Its name as programs write it. Where dialects differ, the table's name starts with one.
    pub fn spelling(&self) -> &'static str {
        self.name.split_once(':').map_or(self.name, |(_, name)| name)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Expression(fn(&mut Expander, &Use) -> Result<Expr>),
    Definition(fn(&mut Expander, &mut Body, &Use) -> Result<()>),
    /// Stands for the forms that it gives. It is told whether it is at a module's top level.
    Splice(fn(&mut Expander, &Use, bool) -> Result<Vec<Syntax>>),
    /// Takes the rest of the form, which need not be a list.
    Implicit(fn(&mut Expander, &Syntax) -> Result<Expr>),
    SyntaxRules,
    /// Means something only inside another form.
    Auxiliary,
}

/// Declares a table `KEYWORDS`. A row is a name, its operands as a message shows them, and a [`Kind`].
macro_rules! keywords {
    ($($name:literal $operands:literal => $kind:ident $(($handler:expr))?;)*) => {
        pub(crate) static KEYWORDS: &[$crate::expand::keyword::Keyword] = &[$(
            $crate::expand::keyword::Keyword {
                name: $name,
                operands: $operands,
                kind: $crate::expand::keyword::Kind::$kind $(($handler))?,
            }
        ),*];
    };
}

pub(crate) use keywords;

/// The index is a hash of the name (FNV-1a), so no table is needed to tell which keyword a label is.
#[inline]
pub(super) fn keyword_label(keyword: &str) -> Label {
    let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    Label { unit: KEYWORD_UNIT, index: keyword.bytes().fold(0x811c_9dc5, mix), is_top_level: true }
}

pub(super) fn is_builtin(label: Label, keyword: &str) -> bool {
    label.unit == KEYWORD_UNIT && label == keyword_label(keyword)
}

/// An identifier that means the built-in `keyword` wherever it is put.
pub(crate) fn builtin_identifier(keyword: &str) -> Syntax {
    identifier_for(keyword, keyword_label(keyword))
}

/// An identifier that means `label` wherever it is put.
pub(crate) fn identifier_for(name: &str, label: Label) -> Syntax {
    // No program has this mark, so no rib outside can capture the identifier.
    let marks = Wrap::default().with_mark(MarkSupply::new(KEYWORD_UNIT.0).fresh());
    let (name, rib) = (Name::new(name), Rc::new(Rib::default()));
    rib.bind(name, &marks, label);
    Syntax::new(Form::Identifier(name), None).with_wrap(marks.with_rib(&rib))
}

/// Whether `form` is an identifier that means the built-in `keyword`, under whatever name. One that
/// is not bound at all goes by its spelling, so that `else` and `...` need no import.
pub(crate) fn is_keyword(form: &Syntax, keyword: &str) -> bool {
    let Some(name) = form.as_identifier() else { return false };
    match form.resolve() {
        Some(label) => is_builtin(label, keyword),
        None => name.as_str() == keyword,
    }
}

/// A form that starts with a built-in keyword.
pub(crate) struct Use {
    pub keyword: &'static Keyword,
    /// The identifier that stands for the keyword.
    pub head: Syntax,
    pub operands: Vec<Syntax>,
    pub span: Option<Span>,
    /// The variable that gets its value.
    pub name: Option<Name>,
}

impl Use {
    pub fn new(
        keyword: &'static Keyword,
        form: Syntax,
        span: Option<Span>,
        name: Option<Name>,
    ) -> Result<Use> {
        let mut usage =
            Use { keyword, operands: form.as_list().unwrap_or_default(), head: form, span, name };
        if usage.operands.is_empty() {
            return Err(usage.malformed());
        }
        usage.head = usage.operands.remove(0);
        Ok(usage)
    }

    pub fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(message, self.span)
    }

    pub fn malformed(&self) -> Box<Diagnostic> {
        let name = self.keyword.spelling();
        self.error(format!("this `{name}` is malformed"))
            .help(format!("expected `({name} {})`", self.keyword.operands))
    }

    pub fn check_top_level(&self, body: &Body) -> Result<()> {
        if body.is_top {
            return Ok(());
        }
        Err(self.error(format!("`{}` may stand only at the top level", self.keyword.spelling())))
    }

    pub fn malformed_at(&self, part: &Syntax) -> Box<Diagnostic> {
        let mut error = self.malformed();
        error.span = part.span.or(self.span);
        error
    }

    /// The items of a part that must be a list.
    pub fn list(&self, part: &Syntax) -> Result<Vec<Syntax>> {
        part.as_list().ok_or_else(|| self.malformed_at(part))
    }

    /// A part that must be a list of two-item lists.
    pub fn pairs(&self, part: &Syntax) -> Result<Vec<[Syntax; 2]>> {
        let pair = |item: &Syntax| self.list(item)?.try_into().map_err(|_| self.malformed_at(item));
        self.list(part)?.iter().map(pair).collect()
    }

    /// The first operand, and the others.
    pub fn split(&self) -> Result<(&Syntax, &[Syntax])> {
        self.operands.split_first().ok_or_else(|| self.malformed())
    }
}
