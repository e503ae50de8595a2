//! Reading a whole source file, and saying where each datum stands in it.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use super::{Malformed, Span, balance};
use crate::io::Notation;
use crate::io::input::Input;
use crate::machine::Cx;
use crate::value::Value;

/// Where a datum stands. Lines and columns count from 1; columns and lengths are in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub line: u32,
    pub column: u32,
    pub length: u32,
}

#[derive(Debug)]
pub struct ReadError {
    pub message: String,
    /// For a list or string that is never closed, its opening.
    pub extent: Extent,
    /// Where the mistake probably is, if that is elsewhere, and what to say there.
    pub hint: Option<(Extent, String)>,
    /// The text ended, and more of it could put this right.
    pub is_at_end: bool,
}

/// Like any value that is not a root, this is good until the next collection.
pub struct SourceData {
    /// A list of the file's data.
    pub data: Value,
    /// The dialect directive before the first datum, without its `#!`.
    pub directive: Option<String>,
    /// `(pair, 0)` is where a car stands, `(pair, 1)` a dotted tail, `(vector, i)` an element.
    pub extents: FxHashMap<(Value, usize), Extent>,
}

/// Reads all of `text`, but for a byte-order mark and a first line that names an interpreter.
pub fn read_source(cx: &mut Cx, text: &str, fold_case: bool) -> Result<SourceData, ReadError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut input = Input::from_bytes(text.into());
    input.fold_case = fold_case;
    if text.starts_with("#!/") || text.starts_with("#! ") {
        input.advance(text.find(['\n', '\r']).unwrap_or(text.len()));
    }
    let (layout, start) = (Layout::of(text), input.offset());
    read_all(cx, &mut input, &layout).map_err(|error| {
        let hint = error.is_unpaired.then(|| balance::hint(cx, text, start, error.span)).flatten();
        ReadError {
            message: error.message,
            extent: layout.extent(error.span),
            hint: hint.map(|(span, label)| (layout.extent(span), label)),
            is_at_end: input.offset() == text.len(),
        }
    })
}

fn read_all(cx: &mut Cx, input: &mut Input, layout: &Layout) -> Result<SourceData, Malformed> {
    let mut parser = Parser::new(input, Notation::default());
    parser.spans = Some(Vec::new());
    let mut data = Vec::from_iter(parser.form(cx)?);
    let directive = parser.dialect.clone();
    while let Some(datum) = parser.form(cx)? {
        data.push(datum);
    }
    // Files that were joined together have a byte-order mark each.
    data.retain(|(datum, _)| datum.as_symbol().is_none_or(|it| it.name() != "\u{feff}"));
    let data = data.into_iter().rfold(Value::NULL, |rest, datum| parser.cons(cx, datum, rest));
    let spans = parser.spans.unwrap_or_default();
    let extents = spans.into_iter().map(|(place, span)| (place, layout.extent(span))).collect();
    Ok(SourceData { data, directive, extents })
}

/// What it takes to turn offsets in bytes into lines and columns.
struct Layout {
    line_starts: Vec<usize>,
    /// The offsets of the bytes that do not begin a character.
    continuations: Vec<usize>,
}

impl Layout {
    fn of(text: &str) -> Layout {
        let bytes = text.as_bytes();
        let mut layout = Layout { line_starts: vec![0], continuations: Vec::new() };
        for (offset, byte) in bytes.iter().enumerate() {
            match byte {
                b'\r' if bytes.get(offset + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => layout.line_starts.push(offset + 1),
                0x80..0xc0 => layout.continuations.push(offset),
                _ => {}
            }
        }
        layout
    }

    fn characters_before(&self, offset: usize) -> usize {
        offset - self.continuations.partition_point(|&at| at < offset)
    }

    fn extent(&self, span: Span) -> Extent {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        let start = self.characters_before(span.start);
        Extent {
            line: line as u32,
            column: (start - self.characters_before(self.line_starts[line - 1]) + 1) as u32,
            length: (self.characters_before(span.end) - start) as u32,
        }
    }
}
