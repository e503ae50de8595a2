//! From offsets in bytes to lines and columns.

use cargo_scheme_runtime::reader::Stretch;
use cargo_scheme_runtime::syntax::{Name, Span};

pub(super) struct Layout {
    file: Name,
    line_starts: Vec<usize>,
    /// The offsets of the bytes that do not begin a character.
    continuations: Vec<usize>,
}

impl Layout {
    pub fn of(file: Name, text: &str) -> Layout {
        let bytes = text.as_bytes();
        let mut layout = Layout { file, line_starts: vec![0], continuations: Vec::new() };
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

    pub fn span(&self, stretch: Stretch) -> Span {
        let line = self.line_starts.partition_point(|&start| start <= stretch.start);
        let start = self.characters_before(stretch.start);
        Span {
            file: self.file,
            line: line as u32,
            column: (start - self.characters_before(self.line_starts[line - 1]) + 1) as u32,
            length: (self.characters_before(stretch.end) - start) as u32,
        }
    }
}
