//! A whole program in someone else's crate.
//!
//! It has its own copy of the libraries that it imports, since its directory may hide those that Rust calls.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_expander::{Host, Options, expand_program};
use proc_macro2::Literal;
use quote::quote;

use super::{Error, api, dependencies, evaluation, lints};
use crate::generate::emit::names::ident;
use crate::generate::emit::pretty;
use crate::generate::{self, Evaluated, Mode};

const DIR: &str = "program/";

/// The text of the function `main`, and the path and text of each file that it needs.
pub fn generate(
    file: &Path,
    options: &Options,
    mode: Mode,
    host: Rc<dyn Host>,
) -> Result<(String, Vec<(String, String)>), Error> {
    let program = expand_program(file, options, host)?;
    dependencies::warn_of_missing(&program.units);
    let main = program.main();
    let evaluated = if program.evaluates() { Evaluated::ProgramCode } else { Evaluated::Nothing };
    let roots = [program.compiled_in(), vec![main.id]].concat();
    let modules = generate::modules(&program.units, &roots, mode, evaluated);
    let module = modules.iter().find(|it| it.unit == main.id).expect("a root is always generated");
    let (module, notation) = (ident(&module.name), ident(&format!("{:?}", main.notation)));
    let kibibytes = Literal::usize_unsuffixed(mode.stack_kibibytes());
    let compiled = api::enclosure("__program", &modules, DIR);
    let allow = lints::interface();
    let (body, image) = if program.evaluates() {
        let ((image, file), allow) =
            (evaluation::image(&program, &modules, "__program", DIR), lints::compiled());
        let body = quote! {
            #allow
            static IMAGE: ::cargo_scheme_expander::run::Image = #image;
            ::cargo_scheme_expander::run::run_main(&IMAGE, #kibibytes * 1024)
        };
        (body, Some(file))
    } else {
        let body = quote! {
            use ::cargo_scheme_runtime::generated::{Notation, run_main_with_rust};
            run_main_with_rust(&__program::#module::MODULE, Notation::#notation, #kibibytes * 1024)
        };
        (body, None)
    };
    let items = quote! {
        /// Runs the Scheme program with this process's arguments and streams, and exits with its status.
        #allow
        pub fn main() -> ! {
            #body
        }

        #compiled
    };
    Ok((pretty(items), api::files(modules, DIR).into_iter().chain(image).collect()))
}
