//! From the bytes of a source file to its syntax, through the runtime's reader.

mod balance;
mod encoding;
mod layout;
mod mend;
mod paths;
#[cfg(test)]
mod tests;

use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::{Notation, printer};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::reader::{Malformed, Parser, Place, Stretch, Switches};
use cargo_scheme_runtime::syntax::{self, MAX_NESTING, Name, Syntax, Unfit};
use cargo_scheme_runtime::value::Value;

pub(crate) use self::encoding::decode;
pub use self::encoding::source_text;
use self::layout::Layout;
pub use self::paths::SourcePaths;
use crate::diagnostic::{Diagnostic, Result};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(crate) struct Source {
    pub forms: Vec<Syntax>,
    /// The `#!name` before the first form.
    pub directive: Option<String>,
}

/// Reads `text` up to its end or a `#!eof`, but for a byte-order mark and a first line that names an
/// interpreter.
pub(crate) fn read(file: Name, text: &str, fold_case: bool) -> Result<Source> {
    let (source, fault) = read_up_to_fault(file, text, fold_case, Switches::default())?;
    fault.map_or(Ok(source), Err)
}

/// The same, but if a form cannot be read, it gives those before that and the error.
pub(crate) fn read_up_to_fault(
    file: Name,
    text: &str,
    fold_case: bool,
    switches: Switches,
) -> Result<(Source, Option<Box<Diagnostic>>)> {
    // A heap that is never run is never collected, so the reader's values need no roots.
    let cx = &mut Cx::new(Settings::default());
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    let (mut input, layout) = (open(text, fold_case), Layout::of(file, text));
    let start = input.offset();
    let Data { list, directive, places, fault } = read_data(cx, &mut input, switches);
    let fault = fault.map(|error| {
        let hint = error.is_unpaired.then(|| balance::hint(cx, text, start, error.span)).flatten();
        let mut diagnostic = Diagnostic::new(error.message, Some(layout.span(error.span)));
        diagnostic.related.extend(hint.map(|(stretch, hint)| (layout.span(stretch), hint.label())));
        diagnostic
    });
    let spans = places.into_iter().map(|(place, stretch)| (place, layout.span(stretch))).collect();
    let forms = syntax::from_source(list, &spans).map_err(|unfit| {
        let span = if let Unfit::TooDeep(span) = unfit { span } else { None };
        Diagnostic::new(format!("the source nests more than {MAX_NESTING} deep"), span)
    })?;
    Ok((Source { forms: forms.as_list().unwrap_or_default(), directive }, fault))
}

/// The same, but it goes on past the error, in a text that has been mended.
pub(crate) fn read_mended(
    file: Name,
    text: &str,
    fold_case: bool,
) -> Result<(Source, Option<Box<Diagnostic>>)> {
    let read = |text: &str| read_up_to_fault(file, text, fold_case, Switches::default());
    match read(text)? {
        (_, fault @ Some(_)) => Ok((read(&mend::mended(text))?.0, fault)),
        whole => Ok(whole),
    }
}

/// Whether `text` ends in the middle of a datum.
pub(crate) fn is_incomplete(text: &str) -> bool {
    // The line end is left unread by any fault that more text could not put right.
    let line = format!("{text}\n");
    let mut input = open(&line, false);
    read_data(&mut Cx::new(Settings::default()), &mut input, Switches::default()).fault.is_some()
        && input.offset() == line.len()
}

fn open(text: &str, fold_case: bool) -> Input {
    let mut input = Input::from_bytes(text.into());
    input.fold_case = fold_case;
    if text.starts_with("#!/") || text.starts_with("#! ") {
        input.advance(text.find(['\n', '\r']).unwrap_or(text.len()));
    }
    input
}

/// A file's data, and where each part of them stands.
struct Data {
    list: Value,
    directive: Option<String>,
    places: Vec<(Place, Stretch)>,
    /// What is wrong with the text after them.
    fault: Option<Malformed>,
}

fn read_data(cx: &mut Cx, input: &mut Input, switches: Switches) -> Data {
    let mut parser = Parser::new(input, Notation::default()).under(switches);
    parser.spans = Some(Vec::new());
    let (mut data, mut next) = (Vec::new(), parser.form(cx));
    let directive = parser.dialect.clone();
    while let Ok(Some(datum)) = next
        && datum.0 != Value::EOF
    {
        data.push(datum);
        next = parser.form(cx);
    }
    // Files that were joined together have a byte-order mark each.
    data.retain(|(datum, _)| datum.as_symbol().is_none_or(|it| it.name() != BYTE_ORDER_MARK));
    let list = data.into_iter().rfold(Value::NULL, |rest, datum| parser.cons(cx, datum, rest));
    Data { list, directive, places: parser.spans.unwrap_or_default(), fault: next.err() }
}

/// A form as `write` shows it.
pub(crate) fn written(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    printer::written(form.to_datum(cx))
}

/// A form as a message shows it, cut short if it is long.
pub(crate) fn show(form: &Syntax) -> String {
    let cx = &mut Cx::new(Settings::default());
    printer::brief(form.to_datum(cx))
}

/// The name at the head of a declaration, and the rest. Declarations are known by spelling, since
/// nothing is bound yet where they stand.
pub(crate) fn split(form: &Syntax) -> Option<(&'static str, Vec<Syntax>)> {
    let mut items = form.as_list().filter(|items| !items.is_empty())?;
    Some((items.remove(0).as_identifier()?.as_str(), items))
}
