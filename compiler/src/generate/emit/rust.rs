//! The expressions of `define-rust`.
//!
//! Each is included from a file of its own, which has the name of the Scheme file and holds it at the
//! same line and column. So rustc's own errors are near the Scheme position, however it is run, and the
//! command can tell exactly where they belong.

use cargo_scheme_expander::RustDefinition;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Plan;
use super::names::{Namespace, ident, snake_case};
use crate::generate::lower::Global;

/// The path and text of each file, from the directory of the module's own.
pub(super) fn files(plan: &Plan) -> Vec<(String, String)> {
    plan.rust.iter().map(|it| (path(it), text(it))).collect()
}

pub(crate) fn text(definition: &RustDefinition) -> String {
    format!("{}{}\n", margin(definition), definition.text)
}

pub(crate) fn path(definition: &RustDefinition) -> String {
    let file = definition.span.and_then(|span| span.file.as_str().rsplit(['/', '\\']).next());
    let is_plain = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    let file =
        file.filter(|name| name.starts_with(char::is_alphanumeric) && name.chars().all(is_plain));
    let label = definition.variable;
    format!("rust/{:08x}-{}/{}", label.unit.0 >> 32, label.index, file.unwrap_or("define-rust"))
}

/// The blanks before the text, which starts just after the string's quotation mark.
pub(crate) fn margin(definition: &RustDefinition) -> String {
    let (line, column) = definition.span.map_or((1, 0), |span| (span.line, span.column));
    "\n".repeat(line as usize - 1) + &" ".repeat(column as usize)
}

/// A module with a function for each expression, and one, `supply`, that makes their procedures.
pub(super) fn module(plan: &Plan) -> TokenStream {
    let mut names = Namespace::of_keywords();
    let (functions, calls): (Vec<_>, Vec<_>) = plan
        .rust
        .iter()
        .map(|definition| {
            let Global::Slot { index, .. } = plan.linkage.globals[&definition.variable] else {
                unreachable!("the variable has no definition in Scheme")
            };
            let (name, slot, path) =
                (definition.name.to_string(), Literal::usize_unsuffixed(index), path(definition));
            // The prefix keeps it from hiding a function that the expression names.
            let function = ident(&names.claim(&format!("define_{}", snake_case(&name))));
            (
                quote!(fn #function() -> Callback { Callback::new(include!(#path)) }),
                quote!(::cargo_scheme_runtime::generated::supply(&super::MODULE, cx, #slot, #name, #function)?;),
            )
        })
        .unzip();
    quote! {
        mod rust {
            use ::cargo_scheme_runtime::generated::prelude::*;

            #(#functions)*

            pub fn supply(cx: &mut super::Cx) -> Option<()> { #(#calls)* Some(()) }
        }
    }
}
