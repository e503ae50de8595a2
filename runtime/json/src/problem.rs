//! What can be wrong with a text, and where.

pub enum Problem {
    /// What is next is not what this names.
    Expected(&'static str),
    /// A fault inside the last token, so many characters before its end.
    Malformed(&'static str, usize),
    /// Each of these has its limit.
    TooDeep(usize),
    TooLong(usize),
    /// The heap is full, and the `Cx` has been told.
    NoRoom,
}

impl Problem {
    /// It is the fault of the text, and not of a limit.
    pub fn is_of_syntax(&self) -> bool {
        matches!(self, Problem::Expected(_) | Problem::Malformed(..))
    }

    /// `next` is the text from `position` on.
    pub fn describe(&self, position: Position, next: &[u8]) -> String {
        let mut column = position.column + 1;
        let what = match *self {
            Problem::Expected(expected) => format!("expected {expected} but found {}", name(next)),
            Problem::Malformed(fault, back) => {
                column = column.saturating_sub(back as u64);
                fault.into()
            }
            Problem::TooDeep(limit) => format!("the nesting passes its limit of {limit}"),
            Problem::TooLong(limit) => format!("the text passes its limit of {limit} characters"),
            Problem::NoRoom => "the value would not fit in the heap".into(),
        };
        format!("{what} at line {}, column {column}", position.line + 1)
    }
}

/// That of the first character of `text`.
fn name(text: &[u8]) -> String {
    let Some(start) = text[..text.len().min(4)].utf8_chunks().next() else {
        return "the end of the text".into();
    };
    match start.valid().chars().next() {
        None => "a byte that is not UTF-8".into(),
        Some('\n' | '\r') => "the end of the line".into(),
        Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => format!("`{c}`"),
        Some(c) => format!("U+{:04X}", u32::from(c)),
    }
}

/// Both count from zero. Lines end in a linefeed.
#[derive(Clone, Copy, Default)]
pub struct Position {
    line: u64,
    column: u64,
}

impl Position {
    /// Moves past `text`, and gives the number of its characters.
    pub fn pass(&mut self, text: &[u8]) -> usize {
        let (lines, characters) = (count(text, |byte| byte == b'\n'), count_characters(text));
        if lines == 0 {
            self.column += characters as u64;
        } else {
            let last_line = text.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            self.line += lines as u64;
            self.column = count_characters(last_line) as u64;
        }
        characters
    }
}

pub fn count_characters(text: &[u8]) -> usize {
    count(text, |byte| !matches!(byte, 0x80..0xc0))
}

/// A sum that stays within a byte is done for many bytes at once.
fn count(text: &[u8], counts: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(counts(byte))).sum::<u8>();
    text.chunks(192).map(|block| usize::from(in_block(block))).sum()
}
