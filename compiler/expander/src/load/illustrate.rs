//! Making diagnostics ready to be shown: each gets the files that it points into, and keeps only
//! the macro uses that its text came from.

use std::ops::Range;
use std::sync::Arc;

use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::files::Files;
use crate::diagnostic::{Diagnostic, Expansion, SourceFile};

impl Files {
    /// For an error, and those that were found with it.
    pub fn illustrate(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        Diagnostic::gather(self.illustrate_all(error.separate())).expect_err("there was an error")
    }

    /// They come out in the order of the source, file by file.
    pub fn illustrate_all(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut texts = Texts { files: self, known: FxHashMap::default() };
        diagnostics.iter_mut().for_each(|it| texts.illustrate(it));
        let place = |it: &Diagnostic| it.expansions.last().map(|it| it.span).or(it.span);
        let mut ranks = FxHashMap::default();
        for span in diagnostics.iter().filter_map(place) {
            let next = ranks.len();
            ranks.entry(span.file).or_insert(next);
        }
        diagnostics.sort_by_key(|it| {
            place(it).map_or((usize::MAX, 0, 0), |span| (ranks[&span.file], span.line, span.column))
        });
        diagnostics
    }
}

struct Texts<'f> {
    files: &'f Files,
    known: FxHashMap<Name, Option<Text>>,
}

struct Text {
    file: Arc<SourceFile>,
    /// In characters.
    line_starts: Vec<usize>,
}

impl Texts<'_> {
    fn illustrate(&mut self, diagnostic: &mut Diagnostic) {
        let under_way = std::mem::take(&mut diagnostic.expansions);
        diagnostic.expansions =
            diagnostic.span.map_or(Vec::new(), |it| self.origin(it, &under_way));
        let related = diagnostic.related.iter().map(|(span, _)| *span);
        let uses = diagnostic.expansions.iter().map(|it| it.span);
        for span in diagnostic.span.into_iter().chain(related).chain(uses) {
            if diagnostic.files.iter().all(|file| file.name != span.file) {
                diagnostic.files.extend(self.text(span.file).map(|text| Arc::clone(&text.file)));
            }
        }
    }

    /// Of the expansions that were `under_way`, those that wrote the text at `span`, and so on
    /// outwards. A macro that only passed it on as an operand is left out, with its helpers.
    fn origin(&mut self, mut span: Span, mut under_way: &[Expansion]) -> Vec<Expansion> {
        let mut chain = Vec::new();
        while let Some((&innermost, outer)) = under_way.split_first() {
            if let Some(around) = under_way.iter().position(|it| self.encloses(it.span, span))
                && !under_way[..around]
                    .iter()
                    .any(|it| self.encloses(under_way[around].span, it.span))
            {
                under_way = &under_way[around + 1..];
            } else {
                chain.push(innermost);
                (span, under_way) = (innermost.span, outer);
            }
        }
        chain
    }

    fn encloses(&mut self, outer: Span, inner: Span) -> bool {
        let is_possible = outer.file == inner.file && outer != inner;
        let ranges = is_possible.then(|| self.range(outer).zip(self.range(inner))).flatten();
        ranges.is_some_and(|(outer, inner)| outer.start <= inner.start && inner.end <= outer.end)
    }

    fn range(&mut self, span: Span) -> Option<Range<usize>> {
        let line = self.text(span.file)?.line_starts.get((span.line as usize).checked_sub(1)?)?;
        let start = line + span.column as usize;
        Some(start..start + span.length as usize)
    }

    fn text(&mut self, name: Name) -> Option<&Text> {
        let read = || {
            let file = self.files.shown(name)?;
            let ends = file.text.chars().zip(1..).filter(|(c, _)| *c == '\n').map(|(_, end)| end);
            let line_starts = std::iter::once(0).chain(ends).collect();
            Some(Text { file: Arc::new(file), line_starts })
        };
        self.known.entry(name).or_insert_with(read).as_ref()
    }
}
