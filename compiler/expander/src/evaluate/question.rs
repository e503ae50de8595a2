//! What running code may ask of the expander. It asks with `%ask`, which takes a symbol and operands.

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::syntax::{Name, Rib, Syntax};
use cargo_scheme_runtime::value::{Argument, Value};

use crate::expand::Inquiry;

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
    Expand {
        form: Value,
        environment: Value,
    },
    /// These forms are about to be evaluated in turn.
    Anticipate {
        forms: Vec<Syntax>,
        environment: Value,
    },
    Library {
        name: Value,
    },
    Libraries,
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
    /// Whether a file has other content than the one with this digest, which was compiled in.
    Differs {
        file: PathBuf,
        digest: String,
    },
    Resolve {
        path: Value,
        importer: Option<Name>,
        loads: bool,
        environment: Value,
    },
    Require {
        module: Value,
        export: Value,
        is_for_syntax: bool,
        environment: Value,
    },
    Namespace {
        is_empty: bool,
    },
    /// An empty namespace with the modules of another.
    Sibling {
        environment: Value,
    },
    ModuleNamespace {
        module: Value,
        environment: Value,
    },
    Attach {
        module: Value,
        source: Value,
        target: Value,
    },
    Names {
        environment: Value,
    },
    Place {
        form: Value,
        environment: Value,
    },
    /// A transformer asks about the use of its macro.
    Local(Inquiry),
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
            ("expand", &[form, environment]) => Question::Expand { form, environment },
            ("anticipate", &[forms, environment]) => Question::Anticipate {
                forms: forms.items().filter_map(Syntax::accept).collect(),
                environment,
            },
            ("library", &[name]) => Question::Library { name },
            ("libraries", []) => Question::Libraries,
            ("environment", &[imports, is_open]) => {
                Question::Environment { imports, is_open: is_open.is_true() }
            }
            ("copy", &[environment, is_open]) => {
                Question::Copy { environment, is_open: is_open.is_true() }
            }
            ("bound?", &[name, environment]) => Question::IsBound { name, environment },
            ("read", &[file]) => Question::Read { file: String::from(file.as_text()?).into() },
            ("differs?", &[file, digest]) => Question::Differs {
                file: String::from(file.as_text()?).into(),
                digest: digest.as_text()?.into(),
            },
            ("resolve", &[path, importer, loads, environment]) => Question::Resolve {
                path,
                environment,
                importer: importer.as_symbol().map(|it| Name::new(it.name())),
                loads: loads.is_true(),
            },
            ("require", &[module, export, is_for_syntax, environment]) => Question::Require {
                module,
                export,
                is_for_syntax: is_for_syntax.is_true(),
                environment,
            },
            ("namespace", &[is_empty]) => Question::Namespace { is_empty: is_empty.is_true() },
            ("module-namespace", &[module, environment]) => {
                Question::ModuleNamespace { module, environment }
            }
            ("sibling", &[environment]) => Question::Sibling { environment },
            ("attach", &[module, source, target]) => Question::Attach { module, source, target },
            ("names", &[environment]) => Question::Names { environment },
            ("place", &[form, environment]) => Question::Place { form, environment },
            (topic, _) => Question::Local(inquiry(topic, operands)?),
        })
    }

    /// The types of the condition that is raised if it has no answer.
    pub fn failure(&self) -> &'static [Standard] {
        match self {
            Question::Read { .. } => READ_ERROR,
            Question::Require { .. }
            | Question::ModuleNamespace { .. }
            | Question::Attach { .. } => &[Standard::Assertion],
            Question::Resolve { .. } => &[Standard::Error],
            _ => &[Standard::Syntax],
        }
    }
}

fn inquiry(topic: &str, operands: &[Value]) -> Option<Inquiry> {
    let rib = |context: Value| context.as_foreign::<Rc<Rib>>().cloned();
    let identifiers = |list: Value| list.items().filter_map(Syntax::accept).collect();
    Some(match (topic, operands) {
        ("local-value", &[keyword, context]) => {
            Inquiry::Value(Syntax::accept(keyword)?, rib(context))
        }
        ("local-place", []) => Inquiry::Place,
        ("local-name", []) => Inquiry::Name,
        ("local-expand", &[form, stops, context]) => {
            Inquiry::Expand(form, identifiers(stops), rib(context))
        }
        ("local-context", []) => Inquiry::NewContext,
        ("local-bind", &[context, names, code]) => {
            Inquiry::Bind(rib(context)?, identifiers(names), code)
        }
        ("local-shadower", &[name]) => Inquiry::Shadower(Syntax::accept(name)?),
        ("local-lift", &[form]) => Inquiry::Lift(form),
        ("definition", &[name]) => Inquiry::Definition(Syntax::accept(name)?),
        ("origin", &[name]) => Inquiry::Origin(Syntax::accept(name)?),
        _ => return None,
    })
}
