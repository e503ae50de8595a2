//! The reader takes any text: it gives data, or an error whose positions are in that text.

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::reader::{Extent, read, read_source};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{self, Name};

/// Pieces of every kind of token, so that most texts are nearly right.
const PIECES: &str = "( ( ( ) ) ) [ ] { } #( #[ #u8( #vu8( . ' ` , ,@ #' #` #, #,@ #& #; #| |# ; \" \" | \
    \\ \\x \\x41; \\xd800; # #\\ #\\x #\\space #0= #0# #1= #1# #99999999999999999999= #! #!r6rs #!eof \
    #!chezscheme #!mzscheme #!fold-case #!/ #ci #cs #{ #% #2% #t #false #e #i #x #b 0 1 255 256 / + - e \
    e999999999 i @ |53 +inf.0 -nan.0 module library a İ λ 字 😀 \u{feff} \u{202e} \0";
const SPACES: [&str; 9] = [" ", " ", " ", "\n", "\n  ", "\r", "\t", "\u{85}", "\u{2028}"];

const NOTATIONS: [Notation; 4] =
    [Notation::R7rs, Notation::R6rs, Notation::Chez, Notation::MzScheme];

/// A linear congruential generator, so that every run has the same texts.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self, pieces: &[&str]) -> String {
        let mut text = String::new();
        for _ in 0..self.below(14) {
            text += pieces[self.below(pieces.len())];
            text += SPACES.get(self.below(2 * SPACES.len())).unwrap_or(&"");
        }
        text
    }
}

fn is_within(text: &str, Extent { line, column, length }: Extent) -> bool {
    let line = text.split(['\n', '\r']).count() >= line as usize && line > 0;
    line && column > 0 && (column - 1 + length) as usize <= text.chars().count()
}

#[test]
fn the_reader_never_panics() {
    let (pieces, mut random) = (Vec::from_iter(PIECES.split_ascii_whitespace()), Random(7));
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..100 {
        let cx = &mut Cx::new(Settings::default());
        for _ in 0..500 {
            let text = random.text(&pieces);
            match read_source(cx, &text, random.below(8) == 0) {
                Ok(source) => {
                    let forms = syntax::from_source(source.data, Name::new(""), &source.extents);
                    assert!(forms.is_ok(), "{text:?}");
                    accepted += 1;
                }
                Err(error) => {
                    let mut extents = error.hint.iter().map(|hint| hint.0).chain([error.extent]);
                    assert!(extents.all(|extent| is_within(&text, extent)), "{text:?}");
                    refused += 1;
                }
            }

            // A port may also hold bytes that are no text.
            let mut bytes = text.into_bytes();
            let place = random.below(4 * bytes.len() + 1);
            bytes.get_mut(place).into_iter().for_each(|byte| *byte = random.below(256) as u8);
            cx.notation = NOTATIONS[random.below(NOTATIONS.len())];
            let mut input = Input::from_bytes(bytes);
            while let Ok(Some(_)) = read(cx, &mut input) {}
        }
    }
    assert!(accepted > 2000 && refused > 2000, "{accepted} accepted, {refused} refused");
}
