//! An error or a warning about the source, as data. Whoever shows it decides how it looks.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Name, Span};

/// Names a `load` that is compiled in. They are numbered in the order in which they begin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct LoadId(pub usize);

pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

#[derive(Clone, Debug, Default)]
pub struct Diagnostic {
    pub message: String,
    /// What it warns of, if it is no error.
    pub lint: Option<Lint>,
    /// rustc's code for it, such as `E0308`, if it is about the text of a `define-rust`.
    pub code: Option<String>,
    pub span: Option<Span>,
    /// What to write under the span.
    pub label: Option<String>,
    /// Other places that matter, and what to write under each.
    pub related: Vec<(Span, String)>,
    /// What was probably meant in place of the span's text.
    pub replacement: Option<String>,
    /// The libraries that export the name which it misses, the likeliest first.
    pub exporters: Vec<String>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    /// The uses of macros whose output it is in, innermost first.
    pub expansions: Vec<Expansion>,
    /// The files that its spans are in.
    pub files: Vec<Arc<SourceFile>>,
    /// The independent errors that were found with it.
    pub others: Vec<Diagnostic>,
    pub(crate) consequence: Consequence,
    /// It has had its `expansions`, though there may be none.
    pub(crate) is_traced: bool,
    /// The name that it misses a binding for.
    pub(crate) missing: Option<Name>,
    /// The `load` whose file led to it.
    pub(crate) load: Option<LoadId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Lint {
    FailingCall,
    UnboundVariable,
    UnusedImport,
    /// Any of rustc's.
    Rust,
}

wire!(enum Lint { 0 FailingCall, 1 UnboundVariable, 2 UnusedImport, 3 Rust });

/// What an error means for the rest of the expansion.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub(crate) enum Consequence {
    /// It goes on with the next form.
    #[default]
    Local,
    /// The same, and the error is not shown, since it only follows from an earlier one.
    Echo,
    /// A limit has been passed, so it stops.
    Fatal,
}

#[derive(Clone, Copy, Debug)]
pub struct Expansion {
    pub name: Name,
    /// The use, or its keyword alone if a template wrote that for the whole of its own output.
    pub span: Span,
}

#[derive(Debug)]
pub struct SourceFile {
    /// As spans name it.
    pub name: Name,
    /// As the user would type it.
    pub path: PathBuf,
    /// Decoded, with every line ending in a line feed.
    pub text: String,
    /// As it was saved, if that is other UTF-8.
    pub saved: Option<String>,
}

/// The candidate that is nearest to `name`, if it is near enough to be what was meant.
pub(crate) fn nearest<T: Ord>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
    spelling: impl Fn(&T) -> &str,
) -> Option<T> {
    const LONGEST: usize = 200;
    let (length, folded) = (name.chars().count(), name.to_lowercase());
    let rank = |other: T| {
        let text = spelling(&other);
        let distance = match text.chars().count().abs_diff(length) {
            _ if text == name || length > LONGEST => return None,
            0 if text.to_lowercase() == folded => 0,
            gap if gap > length / 3 => return None,
            _ => strsim::osa_distance(name, text),
        };
        (distance <= length / 3).then_some((distance, other))
    };
    candidates.into_iter().filter_map(rank).min().map(|(_, other)| other)
}

impl Diagnostic {
    pub fn new(message: impl Into<String>, span: Option<Span>) -> Box<Diagnostic> {
        Box::new(Diagnostic { message: message.into(), span, ..Diagnostic::default() })
    }

    pub(crate) fn warning(lint: Lint, message: impl Into<String>, span: Span) -> Box<Diagnostic> {
        Box::new(Diagnostic { lint: Some(lint), ..*Diagnostic::new(message, Some(span)) })
    }

    pub(crate) fn label(mut self: Box<Self>, label: impl Into<String>) -> Box<Diagnostic> {
        self.label = Some(label.into());
        self
    }

    pub(crate) fn related(mut self: Box<Self>, span: Option<Span>, label: &str) -> Box<Diagnostic> {
        self.related.extend(span.map(|span| (span, label.to_owned())));
        self
    }

    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Diagnostic> {
        self.help.push(help.into());
        self
    }

    pub(crate) fn fatal(mut self: Box<Self>) -> Box<Diagnostic> {
        self.consequence = Consequence::Fatal;
        self
    }

    pub(crate) fn echo(mut self: Box<Self>) -> Box<Diagnostic> {
        self.consequence = Consequence::Echo;
        self
    }

    /// Offers the candidate that was probably meant by `name`, which is the text of the span.
    pub(crate) fn suggest(
        mut self: Box<Self>,
        name: Name,
        candidates: impl IntoIterator<Item = Name>,
    ) -> Box<Diagnostic> {
        let meant = nearest(name.as_str(), candidates, |it| it.as_str());
        self.replacement = meant.map(|name| name.to_string());
        self
    }

    /// The help for its `replacement`.
    pub fn suggestion(&self) -> Option<String> {
        self.replacement.as_ref().map(|text| format!("did you mean `{text}`?"))
    }

    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        self.files.iter().find(|file| file.name == span.file).map(|file| &**file)
    }

    /// This one, and then the others.
    pub fn all(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(self).chain(&self.others)
    }

    /// The inverse of [`Diagnostic::gather`].
    pub(crate) fn separate(mut self) -> Vec<Diagnostic> {
        let others = std::mem::take(&mut self.others);
        std::iter::once(self).chain(others).collect()
    }

    /// Fails with all of `errors` as one, if there are any. One that was met twice counts once.
    pub fn gather(errors: impl IntoIterator<Item = Diagnostic>) -> Result<()> {
        let mut distinct: Vec<Diagnostic> = Vec::new();
        for error in errors.into_iter().flat_map(Diagnostic::separate) {
            if !distinct.iter().any(|it| it.span == error.span && it.message == error.message) {
                distinct.push(error);
            }
        }
        let mut distinct = distinct.into_iter();
        let Some(first) = distinct.next() else { return Ok(()) };
        Err(Box::new(Diagnostic { others: distinct.collect(), ..first }))
    }
}

/// The plain form: position and message on one line, then a line for each help.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.span.map(|span| (span, self.file(span))) {
            Some((span, Some(file))) => {
                write!(f, "{}:{}:{}: ", file.path.display(), span.line, span.column)?
            }
            Some((span, None)) => write!(f, "{span}: ")?,
            None => {}
        }
        f.write_str(&self.message)?;
        for help in self.suggestion().iter().chain(&self.help) {
            write!(f, "\nhelp: {help}")?;
        }
        self.others.iter().try_for_each(|other| write!(f, "\n{other}"))
    }
}

impl std::error::Error for Diagnostic {}
