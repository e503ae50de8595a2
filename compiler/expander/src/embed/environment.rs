//! A top level for scripts.

use std::path::Path;
use std::rc::Rc;
use std::{fmt, fs};

use cargo_scheme_runtime::{Error, FromScheme, Handle, IntoScheme, Scheme, SchemeType};

use super::CompiledLibraries;
use super::evaluator::{Request, Sandbox};
use super::script::Text;

/// A top level in one [`Scheme`], in which a Rust program evaluates code as it runs.
///
/// Scripts see what it imports and what has been defined in it, and nothing else. They cannot `import`
/// or `include` unless that is allowed. What a library exports is granted with it: `(scheme file)`
/// opens any file, and `(scheme eval)` reaches any library.
///
/// A clone is the same environment. When the last is dropped, its variables live on only for the
/// procedures that use them.
#[derive(Clone)]
pub struct Environment {
    sandbox: Rc<Sandbox>,
    /// It goes with each request, so that any other `Scheme` refuses that.
    token: Handle,
}

impl Environment {
    /// One that imports each of `imports`, such as `"(scheme base)"` or `"(only (shop rules) price)"`.
    ///
    /// A library of the crate is the instance that Rust calls, and runs now unless it has.
    pub fn new(
        scheme: &mut Scheme,
        libraries: &'static CompiledLibraries,
        imports: &[&str],
    ) -> Result<Environment, Error> {
        libraries.serve(scheme)?;
        let environment = Environment { sandbox: Rc::default(), token: scheme.make(())? };
        let imports = imports.iter().copied().map(String::from).collect();
        environment.ask::<()>(scheme, Request::Open(imports))?;
        Ok(environment)
    }

    /// Evaluates the forms of `text` in turn, and gives the value of the last. A definition replaces any
    /// earlier one, also for the procedures that use it.
    ///
    /// The limits of `scheme` count all of that as one call, its expansion included. If a form fails,
    /// the earlier ones have had their effects.
    pub fn eval<R: FromScheme>(&self, scheme: &mut Scheme, text: &str) -> Result<R, Error> {
        self.ask(scheme, Request::Run(Text { path: None, bytes: text.into() }))
    }

    /// The same for the text of a file, which errors then name.
    pub fn load<R: FromScheme>(
        &self,
        scheme: &mut Scheme,
        path: impl AsRef<Path>,
    ) -> Result<R, Error> {
        let path = path.as_ref();
        let bytes = fs::read(path).map_err(|cause| cannot("read", path, cause))?;
        self.ask(scheme, Request::Run(Text { path: Some(path.into()), bytes }))
    }

    /// Defines a variable.
    pub fn define(
        &self,
        scheme: &mut Scheme,
        name: &str,
        value: impl IntoScheme,
    ) -> Result<(), Error> {
        self.token.get::<()>(scheme)?;
        scheme.ask((Rc::clone(&self.sandbox), Request::Define(name.into())), name, value)
    }

    /// Defines the predicate and the methods of `T`.
    pub fn define_type<T: SchemeType>(&self, scheme: &mut Scheme) -> Result<(), Error> {
        self.define(scheme, &format!("{}?", T::NAME), T::predicate())?;
        T::methods().into_iter().try_for_each(|(name, method)| self.define(scheme, name, method))
    }

    /// The value of a variable, such as a [`Procedure`](cargo_scheme_runtime::Procedure) to call.
    pub fn get<R: FromScheme>(&self, scheme: &mut Scheme, name: &str) -> Result<R, Error> {
        self.ask(scheme, Request::Get(name.into()))
    }

    /// Lets scripts `import` any part of a library, such as `"(srfi 1)"`.
    pub fn allow_import(&self, scheme: &mut Scheme, library: &str) -> Result<(), Error> {
        self.ask(scheme, Request::AllowImport(library.into()))
    }

    /// Lets scripts `include` the files under `dir`, where they are also looked for. No `..` or symbolic
    /// link leads out of it.
    pub fn allow_include(&self, dir: impl AsRef<Path>) -> Result<(), Error> {
        let dir = dir.as_ref();
        let real = fs::canonicalize(dir).map_err(|cause| cannot("find", dir, cause))?;
        Rc::make_mut(&mut self.sandbox.grants.borrow_mut()).dirs.push(real);
        Ok(())
    }

    fn ask<R: FromScheme>(&self, scheme: &mut Scheme, request: Request) -> Result<R, Error> {
        scheme.ask((Rc::clone(&self.sandbox), request), "", &self.token)
    }
}

fn cannot(verb: &str, path: &Path, cause: std::io::Error) -> Error {
    Error::new(format!("cannot {verb} `{}`: {cause}", path.display())).caused_by(cause.into())
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment").finish_non_exhaustive()
    }
}
