//! Unicode's case folding, which std lacks.

/// Full case folding, which may lengthen the text.
pub fn fold_case(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    text.chars().for_each(|c| push_folded(&mut folded, c));
    folded
}

pub fn push_folded(out: &mut String, c: char) {
    match c {
        '\0'..='\x7f' => out.push(c.to_ascii_lowercase()),
        // The dotless i shares its capital with `i`, but is another letter.
        'ı' => out.push(c),
        // Cherokee folds to its capitals, which were encoded first.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => out.extend(c.to_uppercase()),
        // Passing through the capital merges variants, as of `ς` with `σ` and of `ß` with `ss`.
        _ => {
            for capital in c.to_lowercase().flat_map(char::to_uppercase) {
                out.extend(capital.to_lowercase());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_folding_merges_variants() {
        assert_eq!(fold_case("Straße ẞ ΧΑΟΣ ς ſ ﬁ"), "strasse ss χαοσ σ s fi");
        assert_eq!(fold_case("ıİ\u{ab70}\u{13a0}"), "ıi\u{307}\u{13a0}\u{13a0}");
    }
}
