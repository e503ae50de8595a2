//! The unit tests that a crate gets: one for each Scheme test file, and one by which the command runs
//! Scheme that needs the crate. An ordinary build compiles none of them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use cargo_scheme_expander::{Options, expand_program};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::manifest::Manifest;
use super::settings::Settings;
use super::{Error, Generator, lints};
use crate::STANDARD_LIBRARIES;
use crate::generate::emit::names::{Namespace, ident, snake_case};
use crate::generate::emit::rust;
use crate::metadata::EXPANDER;
use crate::sources::{find_sources, is_test};

const DIR: &str = "harness/";
const IMAGE: &str = "harness/standard-libraries";

impl Generator {
    /// A module with a test for each file under `dirs`.
    pub(super) fn tests(&mut self, dirs: &[PathBuf], own: &Settings) -> Result<TokenStream, Error> {
        let (mut files, mut names) = (Vec::new(), Namespace::of_keywords());
        // A published package may have left its tests out.
        for dir in dirs.iter().filter(|dir| dir.is_dir()) {
            self.host.watch(dir);
            find_sources(dir, &mut files).map_err(Error::cannot("read", dir))?;
        }
        files.retain(|file| is_test(file));
        if files.is_empty() {
            return Ok(TokenStream::new());
        } else if Manifest::own().lacks(EXPANDER) {
            let message = format!("Scheme tests need `{EXPANDER}` among the `[dev-dependencies]`");
            return Ok(quote!(#[cfg(test)] compile_error!(#message);));
        }
        let beside_program = own.program.as_deref().and_then(Path::parent).map(Path::to_owned);
        let library_dirs = (dirs.iter().cloned().chain(beside_program))
            .chain(own.library_dirs.iter().cloned())
            .chain(self.carriers.library_dirs().chain(self.carriers.dirs_for_tests()));
        let settings = Settings { library_dirs: library_dirs.collect(), ..own.clone() };
        let package = self.package(&settings, &files)?;
        let tests = files.iter().map(|file| {
            let within = dirs.iter().find_map(|dir| file.strip_prefix(dir).ok()).unwrap_or(file);
            let words = within.with_extension("").to_string_lossy().replace(['/', '\\'], "-");
            let (name, file) = (names.claim(&snake_case(&words)), file.to_string_lossy());
            let function = ident(&name);
            quote! {
                #[test]
                fn #function() -> ::std::result::Result<(), String> {
                    PACKAGE.test(concat!(module_path!(), "::", #name), #file)
                }
            }
        });
        Ok(test_module("__tests", quote!(#package #(#tests)*)))
    }

    /// The test that is the program of `settings`, compiled.
    pub(super) fn runner(
        &mut self,
        settings: &Settings,
        words: &[String],
    ) -> Result<TokenStream, Error> {
        let lacks_expander = Manifest::own().lacks(EXPANDER);
        let options = Options { lacks_expander, warns: false, ..self.options(settings)? };
        let main = self.program(&settings.program.clone().unwrap_or_default(), &options, DIR)?;
        Ok(test_module(
            "__requested",
            quote! {
                #main

                #[test]
                fn entry() {
                    ::cargo_scheme_runtime::program::set_command_line(&[#(#words),*]);
                    main()
                }
            },
        ))
    }

    /// The test that evaluates for a REPL.
    pub(super) fn listener(&mut self, settings: &Settings) -> Result<TokenStream, Error> {
        let package = self.package(settings, &sources_with_rust(&settings.library_dirs))?;
        Ok(test_module("__requested", quote!(#package #[test] fn entry() { PACKAGE.listen() })))
    }

    /// The item `PACKAGE`, with all the Rust procedures that `files` can reach.
    fn package(&mut self, settings: &Settings, files: &[PathBuf]) -> Result<TokenStream, Error> {
        let options = Options { lacks_expander: false, warns: false, ..self.options(settings)? };
        let mut procedures = BTreeMap::new();
        // Most packages have none, and their builds need not wait for this.
        if !sources_with_rust(&settings.library_dirs).is_empty() {
            let host = self.host.clone();
            // An error in a file is for its own test to report.
            for program in
                files.iter().flat_map(|file| expand_program(file, &options, host.clone()))
            {
                for definition in program.units.iter().flat_map(|it| &it.code.rust.definitions) {
                    let path = format!("{DIR}{:016x}/{}", definition.key(), rust::path(definition));
                    let imported = self.carriers.imported(definition, &program.rust_files);
                    self.add_file(&path, imported.unwrap_or_else(|| rust::text(definition)));
                    procedures.insert(definition.key(), path);
                }
            }
        }
        self.add_file(IMAGE, STANDARD_LIBRARIES);
        let (keys, paths) =
            (procedures.keys().copied().map(Literal::u64_unsuffixed), procedures.values());
        let dirs = settings.library_dirs.iter().map(|dir| dir.to_string_lossy());
        let dialect = settings.dialect.as_ref().map_or(quote!(None), |name| quote!(Some(#name)));
        let extensions = crate::extensions::descriptors(&self.extensions);
        let Options { features, prefers_built_in_srfis, .. } = &options;
        Ok(quote! {
            static PACKAGE: ::cargo_scheme_expander::harness::Package = {
                use ::cargo_scheme_runtime::generated::prelude::*;
                ::cargo_scheme_expander::harness::Package {
                    standard_libraries: include_bytes!(#IMAGE),
                    library_dirs: &[#(#dirs),*],
                    dialect: #dialect,
                    extensions: #extensions,
                    features: &[#(#features),*],
                    prefers_built_in_srfis: #prefers_built_in_srfis,
                    rust: &[#((#keys, || Callback::new(include!(#paths)))),*],
                }
            };
        })
    }
}

fn test_module(name: &str, items: TokenStream) -> TokenStream {
    let (name, allow) = (ident(name), lints::compiled());
    quote!(#[cfg(test)] #allow mod #name { #items })
}

/// The Scheme files under `dirs` that speak of `define-rust`.
pub fn sources_with_rust(dirs: &[PathBuf]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    dirs.iter().for_each(|dir| drop(find_sources(dir, &mut files)));
    files.retain(|file| fs::read_to_string(file).is_ok_and(|text| text.contains("define-rust")));
    files
}
