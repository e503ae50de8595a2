//! From the text of a source file to its syntax.

use cargo_scheme_runtime::io::reader::{self, Extent};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{self, MAX_NESTING, Name, Span, Syntax, Unfit};

use crate::diagnostic::{Diagnostic, Result};
pub(crate) use crate::encoding::decode;

pub(crate) struct Source {
    pub forms: Vec<Syntax>,
    /// The `#!name` before the first form.
    pub directive: Option<String>,
}

pub(crate) fn read(file: Name, text: &str, fold_case: bool) -> Result<Source> {
    // A heap that is never run is never collected, so the reader's values need no roots.
    let cx = &mut Cx::new(Settings::default());
    let span = |Extent { line, column, length }| Span { file, line, column, length };
    let source = reader::read_source(cx, text, fold_case).map_err(|error| {
        let mut diagnostic = Diagnostic::new(error.message, Some(span(error.extent)));
        diagnostic.related.extend(error.hint.map(|(extent, label)| (span(extent), label)));
        diagnostic
    })?;
    let forms = syntax::from_source(source.data, file, &source.extents).map_err(|unfit| {
        let span = if let Unfit::TooDeep(span) = unfit { span } else { None };
        Diagnostic::new(format!("the source nests more than {MAX_NESTING} deep"), span)
    })?;
    Ok(Source { forms: forms.as_list().unwrap_or_default(), directive: source.directive })
}

/// Whether `text` ends in the middle of a datum.
pub(crate) fn is_incomplete(text: &str) -> bool {
    // The line end is left unread by any fault that more text could not put right.
    let result =
        reader::read_source(&mut Cx::new(Settings::default()), &format!("{text}\n"), false);
    result.is_err_and(|error| error.is_at_end)
}

/// A form as `write` shows it.
pub(crate) fn written(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    cargo_scheme_runtime::io::printer::written(form.to_datum(cx))
}

/// A form as a message shows it, cut short if it is long.
pub(crate) fn show(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    let datum = form.to_datum(cx);
    cargo_scheme_runtime::io::printer::brief(datum)
}
