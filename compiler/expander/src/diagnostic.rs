//! An error in the source, as data. Whoever shows it decides how it looks.

use std::fmt;
use std::path::PathBuf;

use cargo_scheme_runtime::syntax::{Name, Span};

pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    /// What to write under the span.
    pub label: Option<String>,
    pub help: Vec<String>,
    /// The file that the span is in.
    pub file: Option<SourceFile>,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// As the user would type it.
    pub path: PathBuf,
    /// Decoded, with every line ending in a line feed.
    pub text: String,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>, span: Option<Span>) -> Box<Diagnostic> {
        Box::new(Diagnostic {
            message: message.into(),
            span,
            label: None,
            help: Vec::new(),
            file: None,
        })
    }

    pub(crate) fn label(mut self: Box<Self>, label: impl Into<String>) -> Box<Diagnostic> {
        self.label = Some(label.into());
        self
    }

    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Diagnostic> {
        self.help.push(help.into());
        self
    }

    /// Offers the candidate that is nearest to `name`, if it is near enough to be what was meant.
    pub(crate) fn suggest(
        self: Box<Self>,
        name: Name,
        candidates: impl IntoIterator<Item = Name>,
    ) -> Box<Diagnostic> {
        let distance = |other: Name| strsim::osa_distance(name.as_str(), other.as_str());
        match candidates.into_iter().map(|other| (distance(other), other)).min() {
            Some((distance, nearest)) if (1..=name.as_str().len() / 3).contains(&distance) => {
                self.help(format!("did you mean `{nearest}`?"))
            }
            _ => self,
        }
    }
}

/// The plain form: position and message on one line, then a line for each help.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.span, &self.file) {
            (Some(span), Some(file)) => {
                write!(f, "{}:{}:{}: ", file.path.display(), span.line, span.column)?
            }
            (Some(span), None) => write!(f, "{span}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Diagnostic {}
