//! Pieces of Rust text that know how they end.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Statements that never fall through, or that end by returning a value.
pub(super) struct Code {
    statements: TokenStream,
    result: Option<TokenStream>,
}

impl Code {
    pub fn returning(result: TokenStream) -> Code {
        Code { statements: TokenStream::new(), result: Some(result) }
    }

    pub fn diverging(statements: TokenStream) -> Code {
        Code { statements, result: None }
    }

    pub fn after(self, mut statements: TokenStream) -> Code {
        statements.extend(self.statements);
        Code { statements, ..self }
    }

    pub fn into_statements(self) -> TokenStream {
        let (statements, result) = (self.statements, self.result.into_iter());
        quote!(#statements #(return #result;)*)
    }

    /// As the whole body of a function.
    pub fn into_body(self) -> TokenStream {
        let Code { statements, result } = self;
        quote!(#statements #result)
    }
}

/// Nothing, the one item, or a tuple.
pub(super) fn tuple<T: ToTokens>(items: Vec<T>) -> Option<TokenStream> {
    match &items[..] {
        [] => None,
        [only] => Some(quote!(#only)),
        _ => Some(quote!((#(#items),*))),
    }
}

pub(super) fn definition(
    name: &Ident,
    parameters: &[TokenStream],
    body: TokenStream,
) -> TokenStream {
    fn mentions_cx(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => name == "cx",
            TokenTree::Group(group) => mentions_cx(group.stream()),
            _ => false,
        })
    }
    let cx = if mentions_cx(body.clone()) { quote!(cx) } else { quote!(_) };
    quote!(fn #name(#cx: &mut Cx #(, #parameters)*) -> Outcome { #body })
}
