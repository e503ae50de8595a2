//! What was raised, in words.

use super::brief;
use crate::data::condition::{Standard, components};
use crate::machine::Cx;
use crate::value::Value;

/// Whether `payload` is the runtime's word that a limit on memory was reached.
pub(crate) fn is_out_of_memory(cx: &mut Cx, payload: Value) -> bool {
    let message = Standard::Message.field(cx, payload, 0).map(plain).unwrap_or_default();
    message.starts_with("out of memory") && Standard::Restriction.find(cx, payload).is_some()
}

/// What was raised, in one line for a person: `who: message: irritants`.
pub fn describe(cx: &mut Cx, payload: Value) -> String {
    // Conditions may hold each other, even in a circle.
    const DEEPEST: usize = 2;
    describe_condition(cx, payload, DEEPEST)
        .unwrap_or_else(|| format!("uncaught exception: {}", brief(payload)))
}

/// Irritants that are conditions are described too, `depth` levels down.
fn describe_condition(cx: &mut Cx, condition: Value, depth: usize) -> Option<String> {
    const MOST_IRRITANTS: usize = 20;
    let parts = Vec::from_iter(components(cx, condition)?);
    let mut line = String::new();
    if let Some(who) = Standard::Who.field(cx, condition, 0) {
        line = plain(who) + ": ";
    }
    match Standard::Message.field(cx, condition, 0) {
        Some(message) => line += &plain(message),
        None => {
            let types = parts.iter().filter_map(|part| part.as_record());
            let names: Vec<_> = types.map(|part| part.record_type().name_text()).collect();
            line += &format!("uncaught condition of type {}", names.join(" "));
        }
    }
    let irritants = match Standard::Irritants.field(cx, condition, 0) {
        Some(irritants) => irritants.items().take(MOST_IRRITANTS + 1).collect(),
        None => other_fields(cx, &parts),
    };
    for (index, irritant) in irritants.into_iter().enumerate() {
        line.truncate(line.trim_end().len());
        line += if index == 0 && !line.ends_with(':') { ": " } else { " " };
        if index == MOST_IRRITANTS {
            return Some(line + "...");
        }
        let inner = depth.checked_sub(1).and_then(|depth| describe_condition(cx, irritant, depth));
        line += &inner.map_or_else(|| brief(irritant), |inner| format!("[{inner}]"));
    }
    Some(line)
}

/// A string or a symbol as `display` shows it, cut short if it would fill a screen.
fn plain(value: Value) -> String {
    const LONGEST: usize = 4000;
    let mut text: String = match (value.as_text(), value.as_symbol()) {
        (Some(text), _) => text.iter().take(LONGEST + 1).collect(),
        (_, Some(symbol)) => symbol.name().to_owned(),
        _ => brief(value),
    };
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(end.., "...");
    }
    text
}

/// What the fields of `parts` hold besides who and the message, which stands in for irritants.
fn other_fields(cx: &mut Cx, parts: &[Value]) -> Vec<Value> {
    // The expander shows the forms of a syntax violation itself, in their place in the source.
    let forms = cx.settings.expanding.then_some(Standard::Syntax);
    let shown = [Standard::Who, Standard::Message].into_iter().chain(forms);
    let shown: Vec<_> = shown.map(|kind| kind.record_type(cx)).collect();
    let mut fields = Vec::new();
    for part in parts.iter().filter_map(|part| part.as_record()) {
        if !shown.contains(&part.record_type()) && !part.record_type().is_opaque() {
            fields.extend((0..).map_while(|index| part.get(index)).filter(|it| it.is_true()));
        }
    }
    fields
}
