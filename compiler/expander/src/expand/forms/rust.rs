//! `define-rust` and `rust-crate`.

use std::path::{self, Path};

use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::{Text, Value};

use crate::core::{Constant, Expr, Variable};
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::body::{Body, Deferred};
use crate::expand::keyword::Use;
use crate::module::{RustCrate, RustDefinition};
use crate::source::split;

const NOT_COMPILED: &str = "it is written in Rust, so only compiled code can call it: not a macro, `--interpret`, or a REPL that was not started with it";

fn check_place(expander: &Expander, body: &Body, usage: &Use) -> Result<()> {
    if expander.context.phase > 0 {
        return Err(usage.error(format!("`{}` cannot serve at expand time", usage.keyword.name)));
    }
    usage.check_top_level(body)
}

/// Where no compiled code has supplied the procedure, the name stands for one that says so.
pub(super) fn define_rust(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    check_place(expander, body, usage)?;
    let [identifier, source] = &usage.operands[..] else { return Err(usage.malformed()) };
    let (name, text) = (expander.identifier(identifier)?, source.as_string());
    let text = text.ok_or_else(|| usage.malformed_at(source))?.to_owned();
    let variable = expander.new_global(name, false);
    expander.unit.rust.definitions.push(RustDefinition {
        name,
        variable,
        text,
        span: expander.span_of(source),
    });

    let message =
        Constant::of(Text::from_str(&mut expander.registry.instances.cx, NOT_COMPILED).value());
    let operands =
        vec![Expr::symbol(name), Expr::Constant(message.expect("a string has a written form"))];
    let refusal = Expr::primitive("assertion-violation", operands, None);
    let stand_in =
        Expr::lambda(Some(name), Vec::new(), Some(expander.temporary("arguments")), refusal);
    let supplied = Expr::Reference(Variable::Global(variable));
    let value =
        Expr::branch(expander.primitive("procedure?", vec![supplied.clone()]), supplied, stand_in);
    let target = expander.define_variable(body, identifier)?;
    expander.add_definition(body, target, Deferred::Done(value), usage.span);
    Ok(())
}

pub(super) fn rust_crate(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    check_place(expander, body, usage)?;
    let (identifier, options) = usage.split()?;
    let name = expander.identifier(identifier)?;
    let is_fit = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if !name.as_str().starts_with(|c: char| c.is_ascii_alphabetic())
        || !name.as_str().chars().all(is_fit)
    {
        return Err(expander.error(identifier, format!("`{name}` cannot be the name of a crate")));
    }
    let mut dependency =
        RustCrate { name, keys: Vec::new(), features: Vec::new(), has_default_features: true };
    for option in options {
        let (key, operands) = split(option).unwrap_or_else(|| ("version", vec![option.clone()]));
        let text =
            |it: &Syntax| it.as_string().map(str::to_owned).ok_or_else(|| usage.malformed_at(it));
        let value = match (key, &operands[..]) {
            ("features", _) => {
                dependency.features.extend(operands.iter().map(text).collect::<Result<Vec<_>>>()?);
                continue;
            }
            ("default-features", [flag]) => {
                let flag =
                    flag.as_immediate().filter(|it| [Value::TRUE, Value::FALSE].contains(it));
                dependency.has_default_features =
                    flag.ok_or_else(|| usage.malformed_at(option))? == Value::TRUE;
                continue;
            }
            ("path", [path]) => beside(expander, path, &text(path)?),
            ("version" | "git" | "branch" | "tag" | "rev" | "package", [value]) => text(value)?,
            _ => return Err(usage.malformed_at(option)),
        };
        if dependency.keys.iter().any(|(other, _)| other.as_str() == key) {
            return Err(expander.error(option, format!("the crate's {key} is given twice")));
        }
        dependency.keys.push((Name::new(key), value));
    }
    if !dependency.keys.iter().any(|(key, _)| matches!(key.as_str(), "version" | "path" | "git")) {
        return Err(usage.malformed());
    }
    match expander.unit.rust.crates.iter().find(|other| other.name == name) {
        Some(other) if *other != dependency => {
            return Err(
                usage.error(format!("the crate `{name}` is asked for twice, in different ways"))
            );
        }
        Some(_) => {}
        None => expander.unit.rust.crates.push(dependency),
    }
    Ok(())
}

/// `path` from the directory of the file that `form` stands in.
fn beside(expander: &Expander, form: &Syntax, path: &str) -> String {
    let path_of = |file| expander.loader.path_of(file);
    let file = form.span.and_then(|span| path_of(span.file)).or(path_of(expander.job().file));
    let path = file.and_then(Path::parent).unwrap_or(Path::new("")).join(path);
    path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned()
}
