//! Making text readable while it is being typed. Brackets are paired as the indentation suggests, and
//! what makes no datum is blanked out. Every token that is left keeps its line and column.

use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::reader::{Stretch, Switches};

use super::balance::{self, Hint};
use super::{open, read_data};

/// Each repair reads the text again. So there are only so many, and fewer for a long text.
const MOST_REPAIRS: usize = 64;
const MOST_BYTES_READ: usize = 16 << 20;

pub(super) fn mended(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..MOST_REPAIRS.min(MOST_BYTES_READ / text.len().max(1)) {
        let (cx, mut input) = (&mut Cx::new(Settings::default()), open(&text, false));
        let start = input.offset();
        let Some(fault) = read_data(cx, &mut input, Switches::default()).fault else { break };
        let Stretch { start: from, end: to } = fault.span;
        match fault.is_unpaired.then(|| balance::hint(cx, &text, start, fault.span)).flatten() {
            Some((token, Hint::Unclosed(closer))) => text.insert(token.end, closer),
            Some((_, Hint::Mismatched(closer))) => {
                text.replace_range(from..to, &closer.to_string());
            }
            Some((culprit, Hint::ClosedEarly | Hint::LongString)) => blank(&mut text, culprit),
            // As in `(a . )`: the fault is in what comes before the closer.
            None if !fault.is_unpaired && matches!(&text[from..to], ")" | "]") => {
                let before = text[..from].trim_end();
                let Some((start, _)) = before.char_indices().next_back() else { break };
                let last = Stretch { start, end: before.len() };
                blank(&mut text, last);
            }
            None => blank(&mut text, fault.span),
        }
    }
    text
}

fn blank(text: &mut String, Stretch { start, end }: Stretch) {
    let spaces = text[start..end].chars().map(|c| if c == '\n' { c } else { ' ' });
    text.replace_range(start..end, &String::from_iter(spaces));
}
