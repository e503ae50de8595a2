//! The errors in the text of `define-rust`, each at its place in the Scheme file.

mod literal;
mod parse;
mod rustc;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_expander::{Diagnostic, RustDefinition, SourceFile, Unit};
use cargo_scheme_runtime::syntax::Span;

/// The Rust in some units, and the files in which it was written.
pub struct RustTexts<'a> {
    definitions: Vec<&'a RustDefinition>,
    files: &'a [Arc<SourceFile>],
}

impl<'a> RustTexts<'a> {
    pub fn new(units: &'a [Rc<Unit>], files: &'a [Arc<SourceFile>]) -> RustTexts<'a> {
        let definitions = units.iter().flat_map(|unit| &unit.code.rust.definitions).collect();
        RustTexts { definitions, files }
    }

    fn file(&self, span: Span) -> Option<&SourceFile> {
        self.files.iter().find(|file| file.name == span.file).map(|file| &**file)
    }

    /// Where some bytes of a definition's text were written. For a text that a macro has put together,
    /// that is the place of the whole.
    fn span(&self, definition: &RustDefinition, bytes: Range<usize>) -> Option<Span> {
        let whole = definition.span?;
        let part =
            self.file(whole).and_then(|it| literal::part(it, whole, &definition.text, bytes));
        part.or(Some(whole))
    }

    fn diagnostic(&self, message: String, span: Option<Span>) -> Box<Diagnostic> {
        let mut diagnostic = Diagnostic::new(message, span);
        diagnostic.files = self.files.to_vec();
        diagnostic
    }
}
