//! Keeping the lints of the user's crate off the code that we put in it.
//!
//! `allow(warnings)` does nothing against a lint that the crate denies, so those that the code trips
//! are named. No others of rustc's are: to allow a lint that the crate forbids is an error.

use proc_macro2::TokenStream;
use quote::quote;

/// For an item that the crate may call, or export, or leave unused.
pub fn interface() -> TokenStream {
    allow(quote!(dead_code, unreachable_pub))
}

/// For the private modules of compiled Scheme.
pub fn compiled() -> TokenStream {
    allow(quote!(warnings, dead_code, unreachable_pub, unused_imports, unused_results))
}

fn allow(lints: TokenStream) -> TokenStream {
    quote! {
        #[allow(
            #lints, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction, rustdoc::all,
            reason = "cargo-scheme generates this"
        )]
    }
}
