//! The procedures of `(rnrs syntax-case)`, and what `syntax-case` and `syntax` expand into.

use rustc_hash::FxHashMap;

use crate::{
    Form, HeapBuilder, Mark, Match, Name, Span, Syntax, Term, Unfilled, Unfit, Wrap, wire,
};
use cargo_scheme_core::data::condition::{self, Standard};
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::primitives::conditions::Who;
use cargo_scheme_core::value::{
    Argument, Bytevector, Closure, IntoValue, Record, Symbol, Text, Value, Vector,
};

struct Identifier(Syntax);

impl Argument for Identifier {
    const EXPECTED: &'static str = "an identifier";

    fn accept(value: Value) -> Option<Identifier> {
        Syntax::accept(value).filter(|syntax| syntax.as_identifier().is_some()).map(Identifier)
    }
}

fn is_identifier(x: Value) -> bool {
    Identifier::accept(x).is_some()
}

fn bound_identifier_equal(_: &mut Cx, a: Identifier, b: Identifier) -> Option<bool> {
    Some(a.0.binds(&b.0))
}

fn free_identifier_equal(_: &mut Cx, a: Identifier, b: Identifier) -> Option<bool> {
    Some(a.0.means(&b.0))
}

fn literal_identifier_equal(_: &mut Cx, a: Identifier, b: Identifier) -> Option<bool> {
    Some(a.0.is_namesake_of(&b.0))
}

fn datum_to_syntax(cx: &mut Cx, context: Identifier, datum: Value) -> Option<Syntax> {
    match crate::from_datum(datum) {
        Ok(syntax) => Some(context.0.part(&syntax)),
        Err(Unfit::Unwritable(part) | Unfit::BareSymbol(part)) => cx.wrong_type("a datum", part),
        Err(Unfit::TooDeep(_)) => {
            cx.fail_as(FaultKind::Restriction, "the datum nests too deeply", &[])
        }
    }
}

/// Copies the pairs and vectors of `x`, with each syntax object in them stripped.
fn syntax_to_datum(cx: &mut Cx, x: Value) -> Outcome {
    let mut copies = FxHashMap::default();
    let mut unfilled = Vec::new();
    let mut copy = |cx: &mut Cx, unfilled: &mut Vec<Value>, part: Value| {
        *copies.entry(part).or_insert_with(|| {
            if let Some(pair) = part.as_pair() {
                unfilled.push(cx.cons(pair.car(), pair.cdr()));
            } else if let Some(vector) = part.as_vector() {
                unfilled.push(Vector::concatenate(cx, &[vector.cells()]).value());
            } else {
                return Syntax::accept(part).map_or(part, |syntax| syntax.to_datum(cx));
            }
            unfilled[unfilled.len() - 1]
        })
    };
    let result = copy(cx, &mut unfilled, x);
    while let Some(shell) = unfilled.pop() {
        if let Some(pair) = shell.as_pair() {
            let (car, cdr) =
                (copy(cx, &mut unfilled, pair.car()), copy(cx, &mut unfilled, pair.cdr()));
            pair.set_car(cx, car);
            pair.set_cdr(cx, cdr);
        } else if let Some(vector) = shell.as_vector() {
            for (index, item) in vector.iter().enumerate() {
                let item = copy(cx, &mut unfilled, item);
                vector.set(cx, index, item);
            }
        }
    }
    Some(result)
}

fn generate_temporaries(cx: &mut Cx, list: Value) -> Outcome {
    let Some(items) = Term::of(list).as_list() else { return cx.wrong_type("a list", list) };
    let mut temporaries = Vec::new();
    for _ in items {
        // The mark alone would not tell two of them apart while they are unbound, or as data.
        let mark = cx.marks.fresh();
        let symbol = Symbol::fresh(cx, "t", true);
        let temporary = Syntax::new(Form::Identifier(Name::new(symbol.name())), None);
        temporaries.push(temporary.with_wrap(Wrap::default().with_mark(mark)).into_value(cx));
    }
    Some(cx.list(&temporaries))
}

fn make_variable_transformer(cx: &mut Cx, procedure: Closure) -> Option<Record> {
    let record_type = Standard::VariableTransformer.record_type(cx);
    Some(Record::new(cx, record_type, &[procedure.value()]))
}

fn syntax_violation(
    cx: &mut Cx,
    who: Who,
    message: Text,
    form: Value,
    subform: Option<Value>,
) -> Outcome {
    let who = if who.0.is_true() { who.0 } else { keyword_of(cx, form).unwrap_or(Value::FALSE) };
    let syntax = Standard::Syntax.make(cx, &[form, subform.unwrap_or(Value::FALSE)]);
    let parts = condition::explained(cx, vec![syntax], who, message.value());
    let payload = condition::compound(cx, &parts);
    cx.raise(payload)
}

/// The name of an identifier, or of one at the head of a list.
fn keyword_of(cx: &mut Cx, form: Value) -> Option<Value> {
    let form = Syntax::accept(form.as_pair().map_or(form, |pair| pair.car()))?;
    let name = form.head().unwrap_or(form).as_identifier()?;
    Some(name.to_symbol(cx))
}

fn no_clause_matches(cx: &mut Cx, form: Value) -> Outcome {
    let message = Text::from_str(cx, "invalid syntax");
    syntax_violation(cx, Who(Value::FALSE), message, form, None)
}

/// A vector of what each hole of the pattern matched, or `#f`.
fn syntax_match(cx: &mut Cx, subject: Value, pattern: Syntax) -> Outcome {
    let mut holes = Vec::new();
    if !crate::match_pattern(&pattern, &Term::of(subject), &mut holes) {
        return Some(Value::FALSE);
    }
    crate::unwrap_long_tail(&pattern, &mut holes);
    let values: Vec<_> = holes.into_iter().map(|hole| hole.into_value(cx)).collect();
    Some(Vector::new(cx, &values).value())
}

fn syntax_fill(cx: &mut Cx, template: Syntax, values: &[Value]) -> Outcome {
    let holes = values.iter().map(|&value| Match::One(Term::of(value))).collect();
    match crate::fill(&mut HeapBuilder(cx), &template, holes) {
        Ok(filled) => Some(filled),
        Err(Unfilled::Mismatch) => {
            cx.fail("a template repeats what is not a list, or lists of unequal length", &[])
        }
        Err(Unfilled::TooLarge) => {
            let message = format!("a template has grown past {} parts", crate::MAX_PIECES);
            cx.fail_as(FaultKind::Restriction, message, &[])
        }
    }
}

/// The vector of a compiled module's syntax constants.
fn syntax_constants(cx: &mut Cx, encoded: Bytevector) -> Option<Vector> {
    let Some(constants) = wire::decode::<Vec<Syntax>>(&encoded.iter().collect::<Vec<_>>()) else {
        return cx.wrong_type("encoded syntax", encoded.value());
    };
    let values: Vec<_> = constants.into_iter().map(|syntax| syntax.into_value(cx)).collect();
    Some(Vector::new(cx, &values))
}

fn is_syntax(x: Value) -> bool {
    x.as_foreign::<Syntax>().is_some()
}

/// An identifier in the context of any syntax object.
fn context_of(_: &mut Cx, syntax: Syntax) -> Option<Syntax> {
    Some(syntax.with_name(Name::new("context")))
}

/// `(file line column length)`, or `#f` for all but syntax that has a position.
fn syntax_position(cx: &mut Cx, x: Value) -> Outcome {
    let Some(Span { file, line, column, length }) = Syntax::accept(x).and_then(|it| it.span) else {
        return Some(Value::FALSE);
    };
    let file = Text::from_str(cx, file.as_str()).value();
    let [line, column, length] = [line, column, length].map(|n| Value::fixnum(n.into()));
    Some(cx.list(&[file, line, column, length]))
}

fn syntax_properties(cx: &mut Cx, x: Value) -> Outcome {
    Some(Syntax::accept(x).map_or(Value::NULL, |syntax| syntax.properties(cx)))
}

/// One syntax object for `form`, which may be data with syntax objects in it.
fn with_syntax_properties(cx: &mut Cx, form: Value, properties: Value) -> Option<Syntax> {
    match crate::from_value(cx, form, Some(Wrap::default()), &mut Syntax::clone) {
        Ok(syntax) => Some(syntax.with_properties(cx, properties)),
        Err(_) => cx.wrong_type("a syntax object", form),
    }
}

/// Adds a mark, or takes it off if it is the last. It is that of `marked`, or else the one that tells a
/// transformer's input.
fn flip_mark(_: &mut Cx, syntax: Syntax, marked: Option<Syntax>) -> Option<Syntax> {
    let flip = |wrap: &Wrap| match marked.as_ref().and_then(|it| it.wrap.last_mark()) {
        Some(mark) => wrap.under_input_mark(|wrap| wrap.flipped(mark)),
        None => wrap.flipped(Mark::INPUT),
    };
    Some(syntax.map_pieces(&mut |part| part.with_wrap(flip(&part.wrap))))
}

/// The procedure of a variable transformer, or `#f` for anything else.
fn variable_transformer_procedure(cx: &mut Cx, x: Value) -> Outcome {
    let record = x.as_instance(Standard::VariableTransformer.record_type(cx).value());
    Some(record.and_then(|record| record.get(0)).unwrap_or(Value::FALSE))
}

cargo_scheme_core::primitives! {
    predicates {
        "%syntax?" => is_syntax(x): Tests;
        "identifier?" => is_identifier(x): Tests;
    }
    checked {
        "%syntax-properties" => syntax_properties(x): Allocates;
        "%with-syntax-properties" => with_syntax_properties(form properties): Allocates;
        "%flip-mark" => flip_mark(syntax [marked]): Allocates;
        "%variable-transformer-procedure" => variable_transformer_procedure(x): Allocates;
        "%context-of" => context_of(syntax): Allocates;
        "%syntax-position" => syntax_position(x): Allocates;
        "bound-identifier=?" => bound_identifier_equal(a b): Reads;
        "free-identifier=?" => free_identifier_equal(a b): Reads;
        "literal-identifier=?" => literal_identifier_equal(a b): Reads;
        "datum->syntax" => datum_to_syntax(context datum): Allocates;
        "syntax->datum" => syntax_to_datum(x): Allocates;
        "generate-temporaries" => generate_temporaries(list): Allocates;
        "make-variable-transformer" => make_variable_transformer(transformer): Allocates;
        "syntax-violation" => syntax_violation(who message form [subform]): Raises;
        "%no-clause-matches" => no_clause_matches(form): Raises;
        "%syntax-match" => syntax_match(subject pattern): Allocates;
        "%syntax-fill" => syntax_fill(template ..holes): Allocates;
        "%syntax-constants" => syntax_constants(encoded): Allocates;
    }
}
