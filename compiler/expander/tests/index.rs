//! The index of bindings, over files that are only in memory.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cargo_scheme_expander::{
    Browser, Fingerprint, Host, Index, Options, index_program, standard_image, with_deep_stack,
};
use cargo_scheme_runtime::syntax::Span;

const BASE: &str = "(define-library (scheme base)
  (export define define-syntax syntax-rules let if set! _)
  (import (cargo-scheme primitives)))";

const TOOLS: &str = "(define-library (tools)
  (export either fallback)
  (import (scheme base))
  (begin
    (define fallback 0)
    (define-syntax either
      (syntax-rules () ((_ a) (let ((t a)) (if t t fallback)))))))";

struct Memory(Vec<(&'static str, &'static str)>);

impl Host for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.peek(path).ok_or(io::ErrorKind::NotFound.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.peek(path).is_some()
    }

    fn cached(&self, _: Fingerprint) -> Option<Vec<u8>> {
        None
    }

    fn store(&self, _: Fingerprint, _: &[u8]) {}

    fn browser(&self) -> &dyn Browser {
        self
    }
}

impl Browser for Memory {
    fn size(&self, path: &Path) -> Option<u64> {
        Some(self.peek(path)?.len() as u64)
    }

    fn real_path(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn list(&self, _: &Path, _: usize) -> Vec<PathBuf> {
        Vec::new()
    }

    fn peek(&self, path: &Path) -> Option<Vec<u8>> {
        self.0.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into())
    }
}

/// The index of the program `main`, and how many errors that has.
fn index(main: &'static str) -> (Index, usize) {
    let work = || {
        let files = vec![("scheme/base.sld", BASE), ("tools.sld", TOOLS), ("main.scm", main)];
        let (host, base) = (Rc::new(Memory(files)), ["scheme/base.sld".into()]);
        let image = standard_image(Path::new(""), &base, &|_| true, host.clone());
        let standard_libraries = image.unwrap_or_else(|error| panic!("{error}")).leak();
        let options = Options { standard_libraries, ..Options::default() };
        let (index, errors) = index_program(Path::new("main.scm"), &options, host);
        (index, errors.len())
    };
    with_deep_stack(work).unwrap()
}

/// Each binding at a place, as its definitions and then its uses.
fn bindings_at(index: &Index, file: &str, line: u32, column: u32) -> Vec<String> {
    fn listed<'a>(spans: impl IntoIterator<Item = &'a Span>) -> String {
        let place = |it: &Span| format!("{}:{}:{}", it.file, it.line, it.column);
        let mut places: Vec<_> = spans.into_iter().map(place).collect();
        places.sort();
        places.join(" ")
    }
    let bindings = index.at(file, line, column);
    bindings.map(|it| format!("{} <- {}", listed(&it.definitions), listed(&it.uses))).collect()
}

#[test]
fn a_macro_keeps_its_own_variables_apart_from_the_users() {
    let (index, errors) =
        index("(import (scheme base) (tools))\n(let ((t 1)) (either t) (either 2))");
    assert_eq!(errors, 0);
    assert_eq!(bindings_at(&index, "main.scm", 2, 22), ["main.scm:2:8 <- main.scm:2:22"]);
    assert_eq!(
        bindings_at(&index, "tools.sld", 7, 38),
        ["tools.sld:7:38 <- tools.sld:7:48 tools.sld:7:50"; 2]
    );
}

#[test]
fn a_binding_is_followed_through_exports_renaming_and_templates() {
    let (index, _) = index("(import (scheme base) (prefix (tools) t:))\n(t:either t:fallback)");
    assert_eq!(
        bindings_at(&index, "main.scm", 2, 15),
        ["tools.sld:5:13 <- main.scm:2:11 tools.sld:2:18 tools.sld:7:52"]
    );
}

#[test]
fn errors_leave_the_rest_of_the_index() {
    let (index, errors) =
        index("(import (scheme base))\n(define x (if))\n(define x y)\n(set! x 1)");
    assert_eq!(errors, 2);
    assert_eq!(
        bindings_at(&index, "main.scm", 4, 7),
        ["main.scm:2:9 main.scm:3:9 <- main.scm:4:7"]
    );
}
