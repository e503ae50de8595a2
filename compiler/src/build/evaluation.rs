//! What a crate carries if it evaluates code: the expanded libraries, and where their variables are.

use std::rc::Rc;

use cargo_scheme_expander::{Program, Unit};
use proc_macro2::TokenStream;
use quote::quote;

use crate::STANDARD_LIBRARIES;
use crate::extensions::{self, Extension};
use crate::generate::emit::names::ident;
use crate::generate::{Module, emit};

/// An `Image` of `program`, whose compiled units are the `modules` within `enclosure`; and the path and
/// text of the file that this includes, which is in `dir`.
pub fn image(
    program: &Program,
    modules: &[Module],
    extensions: &[Extension],
    enclosure: &str,
    dir: &str,
) -> (TokenStream, (String, String)) {
    let (enclosure, file) = (ident(enclosure), format!("{dir}image.rs"));
    let compiled = modules.iter().map(|module| {
        let name = ident(&module.name);
        module.compiled(quote!(#enclosure::#name))
    });
    let extensions = extensions::descriptors(extensions);
    let image = quote! {{
        use ::cargo_scheme_expander::run::*;
        mod image {
            include!(#file);
        }
        Image {
            program: image::PROGRAM,
            standard_libraries: image::STANDARD_LIBRARIES,
            compiled: &[#(#compiled),*],
            extensions: #extensions,
        }
    }};
    (image, (file, emit::image(&program.encode(STANDARD_LIBRARIES), STANDARD_LIBRARIES)))
}

/// The item `LIBRARIES`, and the file that it includes.
pub fn libraries(
    units: &[Rc<Unit>],
    modules: &[Module],
    extensions: &[Extension],
    features: &[String],
) -> (TokenStream, (String, String)) {
    let mut program = Program::default();
    program.units = units.into();
    let ((image, file), allow) =
        (image(&program, modules, extensions, "__compiled", ""), super::lints::compiled());
    let item = quote! {
        /// These libraries and the standard ones, for an `Environment` to import.
        #allow
        pub static LIBRARIES: ::cargo_scheme_expander::CompiledLibraries =
            ::cargo_scheme_expander::CompiledLibraries::new(#image, &[#(#features),*]);
    };
    (item, file)
}
