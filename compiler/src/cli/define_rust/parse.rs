//! What `check` can tell without rustc: whether each text is a Rust expression.

use std::ops::Range;

use cargo_scheme_expander::{Diagnostic, RustDefinition};
use proc_macro2::{TokenStream, TokenTree};

use super::RustTexts;

/// The parser may recurse once for each token, so a text that has more is left to rustc.
const MOST_TOKENS: usize = 10_000;

impl RustTexts<'_> {
    /// Fails with the first syntax error of each text that has one.
    pub fn parse(&self) -> Result<(), Box<Diagnostic>> {
        let error = |definition: &&RustDefinition| {
            let (bytes, reason) = syntax_error(&definition.text)?;
            let message = format!("the Rust text of `{}` does not parse", definition.name);
            let mut error = self.diagnostic(message, self.span(definition, bytes));
            error.label = Some(reason);
            Some(*error)
        };
        Diagnostic::gather(self.definitions.iter().filter_map(error))
    }
}

/// The bytes at fault, and what is wrong there.
fn syntax_error(text: &str) -> Option<(Range<usize>, String)> {
    let tokens = match text.parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => {
            let reason = "an unpaired delimiter or quote, or something else that is no token";
            return Some((error.span().byte_range(), reason.into()));
        }
    };
    if is_too_long(&tokens) {
        return None;
    }
    let error = syn::parse2::<syn::Expr>(tokens).err()?;
    // An error at the end of the text has no token to point at.
    let bytes = Some(error.span().byte_range()).filter(|bytes| !bytes.is_empty());
    Some((bytes.unwrap_or(text.len()..text.len()), error.to_string()))
}

fn is_too_long(tokens: &TokenStream) -> bool {
    let (mut pending, mut count) = (vec![tokens.clone()], 0);
    while let Some(stream) = pending.pop() {
        for token in stream {
            count += 1;
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
                count += 1;
            }
        }
    }
    count > MOST_TOKENS
}
