//! The generated modules in a crate that refuses every lint that it can. That this compiles, under
//! clippy too, is most of the test.

// Older compilers lack some of these.
#![allow(unknown_lints)]
#![deny(warnings, future_incompatible, let_underscore, nonstandard_style, rust_2018_idioms, unused)]
#![deny(unreachable_pub, unused_results)]
#![deny(clippy::all, clippy::nursery, clippy::pedantic)]
// The rest of rustc's stable lints that are off by default. Generated code must not even allow these,
// since an `allow` of what a crate forbids is an error.
#![forbid(
    absolute_paths_not_starting_with_crate,
    ambiguous_negative_literals,
    closure_returning_async_block,
    deprecated_in_future,
    deprecated_safe_2024,
    deref_into_dyn_supertrait,
    edition_2024_expr_fragment_specifier,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    ffi_unwind_calls,
    if_let_rescope,
    impl_trait_overcaptures,
    impl_trait_redundant_captures,
    keyword_idents_2018,
    keyword_idents_2024,
    let_underscore_drop,
    macro_use_extern_crate,
    meta_variable_misuse,
    missing_copy_implementations,
    missing_debug_implementations,
    missing_docs,
    missing_unsafe_on_extern,
    non_ascii_idents,
    redundant_imports,
    redundant_lifetimes,
    rust_2021_incompatible_closure_captures,
    rust_2021_incompatible_or_patterns,
    rust_2021_prefixes_incompatible_syntax,
    rust_2021_prelude_collisions,
    rust_2024_guarded_string_incompatible_syntax,
    rust_2024_incompatible_pat,
    rust_2024_prelude_collisions,
    single_use_lifetimes,
    tail_expr_drop_order,
    trivial_casts,
    trivial_numeric_casts,
    unit_bindings,
    unnameable_types,
    unsafe_attr_outside_unsafe,
    unsafe_code,
    unsafe_op_in_unsafe_fn,
    unstable_features,
    unused_extern_crates,
    unused_import_braces,
    unused_lifetimes,
    unused_macro_rules,
    unused_qualifications,
    variant_size_differences,
    unused_must_use
)]

use cargo_scheme_runtime::Scheme;

/// Nothing outside can reach these, and most of them are never called.
#[expect(clippy::blanket_clippy_restriction_lints, reason = "a crate may deny any of them")]
mod private {
    #![deny(clippy::restriction)]

    cargo_scheme_runtime::include_modules!();
}

/// These are part of the crate's interface.
pub mod public {
    cargo_scheme_runtime::include_modules!();
}

fn capitals(text: &str) -> String {
    text.to_uppercase()
}

#[test]
fn the_modules_work_under_every_lint() {
    let mut vm = Scheme::new();
    assert_eq!(private::assorted::inner::double::<i32>(&mut vm, 2).unwrap(), 4);
    assert_eq!(public::assorted::outer::quadruple::<i32>(&mut vm, 2).unwrap(), 8);
}
