//! A file's text and forms, and the ways to say where in it something stands.
//!
//! A span counts characters from 1. The protocol counts UTF-16 units from 0. An offset counts bytes of the
//! text that has a line feed for each line end, which neither of the others can tell from the original.

use std::cell::OnceCell;
use std::ops::Range;

use cargo_scheme_expander::analysis::forms_of;
use cargo_scheme_expander::source_text;
use cargo_scheme_runtime::syntax::{Name, Span, Syntax};
use serde_json::{Value, json};

pub struct Text {
    /// As spans name it.
    pub file: Name,
    pub uri: String,
    pub content: String,
    /// As the file has it.
    pub line_end: &'static str,
    /// The editor counts a byte-order mark on the first line, which `content` lacks.
    counts_mark: bool,
    line_starts: Vec<usize>,
    forms: OnceCell<Vec<Syntax>>,
}

impl Text {
    pub fn new(file: Name, uri: String, bytes: &[u8], is_open: bool) -> Text {
        let content = source_text(bytes);
        let ends = content.match_indices('\n').map(|(offset, _)| offset + 1);
        Text {
            file,
            uri,
            line_end: if bytes.contains(&b'\r') { "\r\n" } else { "\n" },
            counts_mark: is_open && bytes.starts_with("\u{feff}".as_bytes()),
            line_starts: [0].into_iter().chain(ends).collect(),
            content,
            forms: OnceCell::new(),
        }
    }

    /// The start of a line, counted from 0, and its text. Past the last, that is empty.
    pub fn line(&self, number: usize) -> (usize, &str) {
        let start = self.line_starts.get(number).copied().unwrap_or(self.content.len());
        let end = self
            .line_starts
            .get(number.saturating_add(1))
            .map_or(self.content.len(), |next| next - 1);
        (start, &self.content[start..end])
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A position past the end of its line stands for that end.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let number = |key: &str| usize::try_from(position[key].as_u64()?).ok();
        let (number, character) = (number("line")?, number("character")?);
        let ((start, line), mut units) =
            (self.line(number), usize::from(number == 0 && self.counts_mark));
        let passed = line.chars().take_while(|c| {
            units += c.len_utf16();
            units <= character
        });
        Some(start + passed.map(char::len_utf8).sum::<usize>())
    }

    fn position(&self, offset: usize) -> Value {
        let line = self.line_of(offset);
        let units = self.content[self.line_starts[line]..offset].encode_utf16().count();
        json!({ "line": line, "character": units + usize::from(line == 0 && self.counts_mark) })
    }

    pub fn range(&self, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(bytes.start), "end": self.position(bytes.end) })
    }

    pub fn location(&self, bytes: Range<usize>) -> Value {
        json!({ "uri": self.uri, "range": self.range(bytes) })
    }

    pub fn edit(&self, bytes: Range<usize>, new: &str) -> Value {
        json!({ "range": self.range(bytes), "newText": new.replace('\n', self.line_end) })
    }

    fn start(&self, span: Span) -> usize {
        let (start, line) = self.line((span.line as usize).saturating_sub(1));
        start + length_of_first(line, span.column.saturating_sub(1))
    }

    pub fn bytes(&self, span: Span) -> Range<usize> {
        let start = self.start(span);
        start..start + length_of_first(&self.content[start..], span.length)
    }

    pub fn extent(&self, form: &Syntax) -> Range<usize> {
        form.span.map_or(0..0, |span| self.bytes(span))
    }

    pub fn source(&self, form: &Syntax) -> &str {
        &self.content[self.extent(form)]
    }

    /// Whether `name` is what stands at `span`, and not something that a macro has made of that.
    pub fn spells(&self, span: Span, name: Name) -> bool {
        let spelling = &self.content[self.bytes(span)];
        let is_escaped = || match &forms_of(self.file, spelling)[..] {
            [form] => form.as_identifier() == Some(name),
            _ => false,
        };
        spelling == name.as_str()
            || spelling.to_lowercase() == name.as_str()
            || (spelling.contains(['|', '\\']) && is_escaped())
    }

    pub fn forms(&self) -> &[Syntax] {
        self.forms.get_or_init(|| forms_of(self.file, &self.content))
    }

    /// The forms that hold or touch `offset`, the innermost first.
    pub fn forms_around(&self, offset: usize) -> Vec<Syntax> {
        let (mut around, mut parts) = (Vec::new(), self.forms().to_vec());
        loop {
            parts.retain(|it| it.span.is_some());
            let begun =
                parts.partition_point(|it| it.span.is_some_and(|it| self.start(it) <= offset));
            let last = parts[..begun].last().filter(|it| offset <= self.extent(it).end);
            let Some(form) = last.cloned() else { break };
            parts = parts_of(&form);
            around.push(form);
        }
        around.reverse();
        around
    }

    pub fn identifier_at(&self, offset: usize) -> Option<(Name, Span)> {
        let form = self.forms_around(offset).into_iter().next()?;
        form.as_identifier().zip(form.span)
    }

    /// The content with `edits`, which are in order and apart.
    pub fn with_edits<'a>(
        &self,
        edits: impl DoubleEndedIterator<Item = (Range<usize>, &'a str)>,
    ) -> String {
        let mut content = self.content.clone();
        edits.rev().for_each(|(bytes, new)| content.replace_range(bytes, new));
        content
    }
}

/// In bytes, of so many characters or of all that there are.
fn length_of_first(text: &str, characters: u32) -> usize {
    text.char_indices().nth(characters as usize).map_or(text.len(), |(offset, _)| offset)
}

/// The items of a list, with its tail, or those of a vector.
pub fn parts_of(form: &Syntax) -> Vec<Syntax> {
    match form.as_dotted() {
        Some((items, tail)) => items.into_iter().chain(tail).collect(),
        None => form.as_vector().unwrap_or_default(),
    }
}

/// The name at the head of a list, or else nothing.
pub fn head_of(form: &Syntax) -> &'static str {
    form.head().and_then(|head| head.as_identifier()).map_or("", Name::as_str)
}
