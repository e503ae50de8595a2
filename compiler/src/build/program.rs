//! A whole program in someone else's crate.
//!
//! It has its own copy of the libraries that it imports, since its directory may hide those that Rust calls.

use std::path::Path;

use cargo_scheme_expander::{Options, expand_program};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Error, Generator, api, evaluation, lints};
use crate::generate::emit::names::ident;
use crate::generate::{self, Evaluated};

impl Generator {
    /// The function `main`, whose files have `dir` before their paths.
    pub(super) fn program(
        &mut self,
        file: &Path,
        options: &Options,
        dir: &str,
    ) -> Result<TokenStream, Error> {
        let program = expand_program(file, options, self.host.clone())?;
        self.warnings().of_check(&program.warnings);
        let main = program.main();
        let evaluated =
            if program.evaluates() { Evaluated::ProgramCode } else { Evaluated::Nothing };
        let roots = [program.compiled_in(), vec![main.id]].concat();
        let modules =
            generate::modules(&program.units, &roots, self.mode, evaluated, &self.extensions);
        self.require_extensions(&modules, &program.units)?;
        let module =
            modules.iter().find(|it| it.unit == main.id).expect("a root is always generated");
        let (module, notation) = (ident(&module.name), ident(&format!("{:?}", main.notation)));
        let kibibytes = Literal::usize_unsuffixed(self.mode.stack_kibibytes());
        let compiled = api::enclosure("__program", &modules, dir);
        let allow = lints::interface();
        let body = if program.evaluates() {
            let ((image, (path, text)), allow) = (
                evaluation::image(&program, &modules, &self.extensions, "__program", dir),
                lints::compiled(),
            );
            self.add_file(&path, text);
            quote! {
                #allow
                static IMAGE: ::cargo_scheme_expander::run::Image = #image;
                ::cargo_scheme_expander::run::run_main(&IMAGE, #kibibytes * 1024)
            }
        } else {
            quote! {
                use ::cargo_scheme_runtime::generated::{Notation, run_main_with_rust};
                run_main_with_rust(&__program::#module::MODULE, Notation::#notation, #kibibytes * 1024)
            }
        };
        // As in rustc's own messages, a path starts from the package. Any other would be this machine's.
        let paths =
            program.paths.table().into_iter().filter(|it| Path::new(it.0.as_str()).is_relative());
        let paths = String::from_iter(paths.map(|(_, line)| line));
        self.add_modules(modules, &program.units, &program.rust_files, dir);
        Ok(quote! {
            /// Runs the Scheme program with this process's arguments and streams, and exits with its status.
            #allow
            pub fn main() -> ! {
                ::cargo_scheme_runtime::machine::source_paths::set_default(#paths);
                #body
            }

            #compiled
        })
    }
}
