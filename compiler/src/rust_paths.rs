//! The paths in the text of a `define-rust`, which show what crates it needs.

use std::collections::BTreeSet;

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::quote;

/// The first name of each path: `crate` and `heck` in `|s| crate::trim(heck::snake(s))`.
pub fn roots(text: &str) -> BTreeSet<String> {
    let (mut roots, mut pending) = (BTreeSet::new(), Vec::from_iter(text.parse::<TokenStream>()));
    while let Some(stream) = pending.pop() {
        let tokens = Vec::from_iter(stream);
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if is_root(&tokens, index) => {
                    roots.insert(name.to_string());
                }
                _ => {}
            }
        }
    }
    roots
}

/// `tokens` as another crate must write them, to which their own is `owner`.
pub fn from_outside(tokens: TokenStream, owner: &Ident) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let moved = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) => {
            let group = Group::new(group.delimiter(), from_outside(group.stream(), owner));
            quote!(#group)
        }
        TokenTree::Ident(name) if name == "crate" && is_root(&tokens, index) => quote!(::#owner),
        _ => quote!(#token),
    });
    moved.collect()
}

fn is_root(tokens: &[TokenTree], index: usize) -> bool {
    let is = |token: &TokenTree, c| matches!(token, TokenTree::Punct(it) if it.as_char() == c);
    let is_joined =
        |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
    let is_separator = |first, second| is(first, ':') && is_joined(first) && is(second, ':');
    let goes_on = match &tokens[..index] {
        [.., TokenTree::Ident(name), first, second] if is_separator(first, second) => name != "use",
        [.., last] => is(last, '.'),
        [] => false,
    };
    !goes_on && matches!(&tokens[index + 1..], [first, second, ..] if is_separator(first, second))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_start_of_a_path_is_a_root() {
        let text = r#"|s: ::a::B| crate::c::d(e::f!(s.parse::<u8>(), "g::h"))"#;
        assert_eq!(Vec::from_iter(roots(text)), ["a", "crate", "e"]);
    }
}
