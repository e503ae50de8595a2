//! What running code may ask of the expander. It asks with `%ask`, which takes a symbol and operands.

use std::path::PathBuf;

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::{Argument, Value};

pub(super) const READ_ERROR: &[Standard] = &[Standard::Lexical, Standard::IoRead];

/// An environment is the handle of a namespace, or `#f` for the interaction environment.
pub(super) enum Question {
    /// A transformer asks for the compile-time value of an identifier, or for one of its properties.
    Lookup {
        identifier: Syntax,
        key: Option<Syntax>,
    },
    Eval {
        form: Value,
        environment: Value,
    },
    Environment {
        imports: Value,
        is_open: bool,
    },
    Copy {
        environment: Value,
        is_open: bool,
    },
    IsBound {
        name: Value,
        environment: Value,
    },
    Read {
        file: PathBuf,
    },
    Resolve {
        path: Value,
        importer: Option<Name>,
        loads: bool,
    },
    Require {
        module: Value,
        export: Value,
        is_for_syntax: bool,
    },
}

impl Question {
    pub fn parse(list: Value) -> Option<Question> {
        let parts: Vec<_> = list.items().collect();
        let (topic, operands) = parts.split_first()?;
        Some(match (topic.as_symbol()?.name(), operands) {
            ("lookup", &[identifier, ref key @ ..]) => Question::Lookup {
                identifier: Syntax::accept(identifier)?,
                key: key.first().copied().and_then(Syntax::accept),
            },
            ("eval", &[form, environment]) => Question::Eval { form, environment },
            ("environment", &[imports, is_open]) => {
                Question::Environment { imports, is_open: is_open.is_true() }
            }
            ("copy", &[environment, is_open]) => {
                Question::Copy { environment, is_open: is_open.is_true() }
            }
            ("bound?", &[name, environment]) => Question::IsBound { name, environment },
            ("read", &[file]) => Question::Read { file: String::from(file.as_text()?).into() },
            ("resolve", &[path, importer, loads]) => Question::Resolve {
                path,
                importer: importer.as_symbol().map(|it| Name::new(it.name())),
                loads: loads.is_true(),
            },
            ("require", &[module, export, is_for_syntax]) => {
                Question::Require { module, export, is_for_syntax: is_for_syntax.is_true() }
            }
            _ => return None,
        })
    }

    /// The types of the condition that is raised if it has no answer.
    pub fn failure(&self) -> &'static [Standard] {
        match self {
            Question::Read { .. } => READ_ERROR,
            Question::Require { .. } => &[Standard::Assertion],
            Question::Resolve { .. } => &[Standard::Error],
            _ => &[Standard::Syntax],
        }
    }
}
