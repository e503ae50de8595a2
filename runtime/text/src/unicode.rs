//! The Unicode mappings that std lacks: title case, one-to-one cases, digit values.

use cargo_scheme_core::data::folding::push_folded;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

pub fn simple_fold(c: char) -> char {
    match c {
        '\0'..='\x7f' => c.to_ascii_lowercase(),
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => {
            let mut folded = String::new();
            push_folded(&mut folded, c);
            only(folded.chars()).or_else(|| only(c.to_lowercase())).unwrap_or(c)
        }
    }
}

#[inline]
pub fn simple_lowercase(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    // Only `İ` has a longer mapping: `i` and a combining dot.
    c.to_lowercase().next().unwrap_or(c)
}

pub fn simple_uppercase(c: char) -> char {
    // A Greek vowel with an iota below has a capital of one character, a fixed distance away.
    let distance = match c {
        '\0'..='\x7f' => return c.to_ascii_uppercase(),
        '\u{1f80}'..='\u{1f87}' | '\u{1f90}'..='\u{1f97}' | '\u{1fa0}'..='\u{1fa7}' => 8,
        '\u{1fb3}' | '\u{1fc3}' | '\u{1ff3}' => 9,
        _ => return only(c.to_uppercase()).unwrap_or(c),
    };
    char::from_u32(u32::from(c) + distance).unwrap_or(c)
}

pub fn simple_titlecase(c: char) -> char {
    match c {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        // Georgian has capitals, but does not begin words with them.
        '\u{10d0}'..='\u{10ff}' => c,
        _ => simple_uppercase(c),
    }
}

/// The value of a decimal digit of any script.
pub fn digit_value(c: char) -> Option<u8> {
    if c.is_ascii() {
        return c.is_ascii_digit().then(|| c as u8 - b'0');
    }
    // Digits are encoded in runs from zero to nine, and one run may follow another directly.
    let is_digit = |c: &char| c.general_category() == GeneralCategory::DecimalNumber;
    let digits_up_to_here = ('\0'..=c).rev().take_while(is_digit).count();
    digits_up_to_here.checked_sub(1).map(|before| (before % 10) as u8)
}

/// All that [`category_name`] gives.
pub const CATEGORIES: [&str; 30] = [
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps", "Pe", "Pi",
    "Pf", "Po", "Sm", "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co", "Cn",
];

/// The two letters that stand for a character's general category.
pub fn category_name(c: char) -> &'static str {
    match c.general_category() {
        GeneralCategory::UppercaseLetter => "Lu",
        GeneralCategory::LowercaseLetter => "Ll",
        GeneralCategory::TitlecaseLetter => "Lt",
        GeneralCategory::ModifierLetter => "Lm",
        GeneralCategory::OtherLetter => "Lo",
        GeneralCategory::NonspacingMark => "Mn",
        GeneralCategory::SpacingMark => "Mc",
        GeneralCategory::EnclosingMark => "Me",
        GeneralCategory::DecimalNumber => "Nd",
        GeneralCategory::LetterNumber => "Nl",
        GeneralCategory::OtherNumber => "No",
        GeneralCategory::ConnectorPunctuation => "Pc",
        GeneralCategory::DashPunctuation => "Pd",
        GeneralCategory::OpenPunctuation => "Ps",
        GeneralCategory::ClosePunctuation => "Pe",
        GeneralCategory::InitialPunctuation => "Pi",
        GeneralCategory::FinalPunctuation => "Pf",
        GeneralCategory::OtherPunctuation => "Po",
        GeneralCategory::MathSymbol => "Sm",
        GeneralCategory::CurrencySymbol => "Sc",
        GeneralCategory::ModifierSymbol => "Sk",
        GeneralCategory::OtherSymbol => "So",
        GeneralCategory::SpaceSeparator => "Zs",
        GeneralCategory::LineSeparator => "Zl",
        GeneralCategory::ParagraphSeparator => "Zp",
        GeneralCategory::Control => "Cc",
        GeneralCategory::Format => "Cf",
        GeneralCategory::Surrogate => "Cs",
        GeneralCategory::PrivateUse => "Co",
        GeneralCategory::Unassigned => "Cn",
    }
}

/// Puts the first cased character of each word in title case, and the others in lower case.
pub fn title_case(text: &str) -> String {
    let is_cased = |c: char| c.is_lowercase() || c.is_uppercase() || category_name(c) == "Lt";
    let mut titled = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((start, initial)) = rest.char_indices().find(|&(_, c)| is_cased(c)) {
        let (before, from_word) = rest.split_at(start);
        let (word, after) = from_word.split_at(word_length(from_word));
        titled += before;
        match simple_titlecase(initial) {
            // A ligature such as `ﬁ` comes apart, and only its first letter is a capital.
            same if same == initial
                && initial.is_lowercase()
                && initial.to_uppercase().len() > 1 =>
            {
                let mut capitals = initial.to_uppercase();
                titled.extend(capitals.next());
                titled.extend(capitals.flat_map(char::to_lowercase));
            }
            capital => titled.push(capital),
        }
        // The whole word is lowered, since a sigma's form depends on what precedes it.
        titled.extend(word.to_lowercase().chars().skip(initial.to_lowercase().len()));
        rest = after;
    }
    titled + rest
}

/// The length in bytes of the word that `text` begins with. Between letters, it may hold what
/// UAX #29 allows there: apostrophes, stops and colons.
fn word_length(text: &str) -> usize {
    let continues = |(index, c): (usize, char)| match c {
        '\'' | '‘' | '’' | '.' | '․' | '·' | '\u{387}' | '‧' | ':' => {
            !text[..index].ends_with(char::is_numeric)
                && text[index + c.len_utf8()..].starts_with(char::is_alphabetic)
        }
        _ => c.is_alphanumeric() || matches!(category_name(c), "Mn" | "Mc" | "Me" | "Pc" | "Cf"),
    };
    let end = text.char_indices().skip(1).find(|&place| !continues(place));
    end.map_or(text.len(), |(index, _)| index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_mappings_give_one_character() {
        assert_eq!(['ẞ', 'ß', 'ς', 'İ', 'ᾈ'].map(simple_fold), ['ß', 'ß', 'σ', 'İ', 'ᾀ']);
        assert_eq!(['ß', 'ς', 'ᾀ', 'ᾳ'].map(simple_uppercase), ['ß', 'Σ', 'ᾈ', 'ᾼ']);
        assert_eq!(['ǆ', 'a', 'ა'].map(simple_titlecase), ['ǅ', 'A', 'ა']);
        assert_eq!(simple_lowercase('İ'), 'i');
    }

    #[test]
    fn each_word_gets_one_capital() {
        assert_eq!(title_case("don't sHOUT, r6RS-ers"), "Don't Shout, R6rs-Ers");
        assert_eq!(title_case("ﬁne ǆem ΩΣ 'so'"), "Fine ǅem Ως 'So'");
    }

    #[test]
    fn digits_of_every_script_have_values() {
        assert_eq!(['7', '٤', '૦', '\u{1d7e1}'].map(digit_value), [7, 4, 0, 9].map(Some));
        assert_eq!(['a', '½', '²'].map(digit_value), [None; 3]);
    }
}
