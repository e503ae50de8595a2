//! `define-record-type`, one keyword for both standards.
//!
//! R7RS's form is expanded here: each procedure is a `lambda` around one primitive, ready to inline.
//! R6RS's goes to a macro of the standard libraries, which no other program has to load.

use cargo_scheme_runtime::syntax::{Name, Syntax};

use crate::core::{Expr, Var};
use crate::diagnostic::Result;
use crate::expand::binding::Binding;
use crate::expand::body::{Body, Deferred};
use crate::expand::keyword::Use;
use crate::expand::{Expander, name_of};
use crate::module::LibraryName;

pub(super) fn define_record_type(
    expander: &mut Expander,
    body: &mut Body,
    usage: &Use,
) -> Result<()> {
    // All of R6RS's clauses are lists, and R7RS's predicate is not.
    let (_, clauses) = usage.split()?;
    if clauses.iter().all(|clause| clause.head().is_some()) {
        define_with_clauses(expander, body, usage)
    } else {
        define_with_fields(expander, body, usage)
    }
}

fn define_with_clauses(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let library =
        expander.loader.language(&LibraryName::new(&["cargo-scheme", "r6rs", "record-syntax"]))?;
    if expander.unit.imports.iter().all(|(unit, _)| unit.id != library.id) {
        expander.note_import(&library, &[])?;
    }
    let export = library.export("r6rs:define-record-type");
    let binding = export.map(|label| expander.binding(label, &usage.head)).transpose()?;
    let Some(Some(Binding::Macro(transformer))) = binding else { return Err(usage.malformed()) };
    let form =
        Syntax::list([vec![usage.head.clone()], usage.operands.clone()].concat(), usage.span);
    let context = body.scope.context(expander.context.phase);
    let definitions = expander.apply_macro(&transformer, &usage.head, &form, &context)?;
    expander.nested_scan(body, vec![definitions])
}

fn define_with_fields(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [type_name, constructor, predicate, specs @ ..] = &usage.operands[..] else {
        return Err(usage.malformed());
    };
    // Each is a field's name, then its accessor and modifier if it has them.
    let mut fields: Vec<Vec<Syntax>> = Vec::new();
    for spec in specs {
        let parts = spec.as_list().unwrap_or_else(|| vec![spec.clone()]);
        if !(1..=3).contains(&parts.len()) {
            return Err(usage.malformed_at(spec));
        }
        let name = expander.identifier(&parts[0])?;
        if fields.iter().any(|other| other[0].binds(&parts[0])) {
            return Err(expander.error(spec, format!("the field `{name}` is declared twice")));
        }
        fields.push(parts);
    }
    let field_names: Vec<Syntax> = fields.iter().map(|parts| parts[0].clone()).collect();

    let name = expander.identifier(type_name)?;
    let shown = name
        .as_str()
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'))
        .map_or(name, Name::new);
    let names = expander
        .primitive("vector", field_names.iter().map(|it| Expr::symbol(name_of(it))).collect());
    let is_mutable = |parts: &Vec<_>| if parts.len() == 3 { Expr::TRUE } else { Expr::FALSE };
    let traits = expander.primitive("vector", fields.iter().map(is_mutable).collect());
    let descriptor = expander
        .primitive("%make-record-type", vec![Expr::symbol(shown), Expr::FALSE, names, traits]);
    let record_type =
        Expr::Reference(expander.define_hidden(body, name, Deferred::Done(descriptor)));

    let is_absent = |form: &Syntax| form.as_immediate().is_some_and(|value| !value.is_true());
    let constructor_name = constructor.head().unwrap_or_else(|| constructor.clone());
    if !constructor_name.binds(type_name) {
        let target = expander.define_variable(body, type_name)?;
        expander.add_definition(body, target, Deferred::Done(record_type.clone()), usage.span);
    }
    // The primitive's call has no site, so a failure is reported where the procedure was called.
    let mut define =
        |expander: &mut Expander, name: &Syntax, parameters: Vec<Var>, primitive, arguments| {
            let target = expander.define_variable(body, name)?;
            let procedure = Expr::lambda(
                Some(name_of(name)),
                parameters,
                None,
                Expr::primitive(primitive, arguments, None),
            );
            let value = Deferred::Done(procedure.written_at(expander.place_of_use()));
            expander.add_definition(body, target, value, usage.span);
            Ok(()) as Result<()>
        };

    if !is_absent(constructor) {
        let wanted = if constructor.head().is_some() {
            usage.list(constructor)?.split_off(1)
        } else {
            field_names.clone()
        };
        let (parameters, values) = constructor_arguments(expander, &wanted, &field_names)?;
        define(
            expander,
            &constructor_name,
            parameters,
            "%record",
            [vec![record_type.clone()], values].concat(),
        )?;
    }
    if !is_absent(predicate) {
        let object = expander.temporary("object");
        define(
            expander,
            predicate,
            vec![object],
            "%record?",
            vec![Expr::local(object), record_type.clone()],
        )?;
    }
    for (index, parts) in fields.iter().enumerate() {
        for (name, primitive) in parts[1..].iter().zip(["%record-ref", "%record-set!"]) {
            let mut parameters = vec![expander.temporary("record")];
            parameters.extend((primitive == "%record-set!").then(|| expander.temporary("value")));
            let mut arguments = vec![
                Expr::local(parameters[0]),
                record_type.clone(),
                Expr::index(index),
                Expr::symbol(name_of(name)),
            ];
            arguments.extend(parameters.get(1).copied().map(Expr::local));
            define(expander, name, parameters, primitive, arguments)?;
        }
    }
    Ok(())
}

/// The parameters of a constructor that takes the fields `wanted`, and the value of each field.
fn constructor_arguments(
    expander: &mut Expander,
    wanted: &[Syntax],
    fields: &[Syntax],
) -> Result<(Vec<Var>, Vec<Expr>)> {
    let (mut parameters, mut values) = (Vec::new(), vec![None; fields.len()]);
    for field in wanted {
        let name = expander.identifier(field)?;
        let Some(index) = fields.iter().position(|other| other.binds(field)) else {
            let error = expander.error(field, format!("the record type has no field `{name}`"));
            return Err(error.suggest(name, fields.iter().map(name_of)));
        };
        let parameter = expander.temporary(name.as_str());
        if values[index].replace(parameter).is_some() {
            return Err(expander.error(field, format!("the constructor takes `{name}` twice")));
        }
        parameters.push(parameter);
    }
    Ok((
        parameters,
        values.into_iter().map(|value| value.map_or(Expr::FALSE, Expr::local)).collect(),
    ))
}
