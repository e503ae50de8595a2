//! Core as Scheme: as text for people to read, and as a datum for a program.

mod layout;
mod names;
mod tree;

use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::syntax::{Label, Name};
use cargo_scheme_runtime::value::{Symbol, Value};
use rustc_hash::FxHashMap;

pub(crate) use self::layout::text;
use self::tree::{Builder, Spell};
pub(crate) use self::tree::{Free, Shape, Tree};
use crate::core::{Expr, TopLevel, Var};
use crate::load::Program;
use crate::module::LibraryName;

/// The program's own unit. This must run in [`crate::with_deep_stack`].
pub fn program(program: &Program) -> String {
    forms(program, &program.main().code.body, [])
}

/// The same for a `body` that has been made from that, with `more` variables than the program had.
pub fn forms(
    program: &Program,
    body: &[TopLevel],
    more: impl IntoIterator<Item = (Label, Name)>,
) -> String {
    let cx = &mut Cx::new(Settings::default());
    let globals = program.units.iter().flat_map(|unit| unit.variables()).chain(more).collect();
    let instances =
        program.units.iter().map(|it| (it.id.instance(), name_datum(cx, &it.name))).collect();
    let (spell, names) = (&|_: &mut Cx, _, _| None, Default::default());
    text_of(Builder { cx, globals, instances, objects: None, spell, names }, body)
}

fn text_of(mut builder: Builder, body: &[TopLevel]) -> String {
    let form = |(label, value): &(Option<Label>, Expr)| match label {
        Some(label) => builder.definition(*label, value),
        None => builder.expr(value),
    };
    let forms: Vec<_> = body.iter().map(form).collect();
    text(&forms, &builder.names.spellings(builder.cx))
}

/// A unit's name as a program would write it.
fn name_datum(cx: &mut Cx, name: &LibraryName) -> Value {
    let text = name.written();
    let datum = reader::read(cx, &mut Input::from_bytes(text.clone().into_bytes()));
    datum.ok().flatten().unwrap_or_else(|| Symbol::intern(cx, &text).value())
}

/// `objects` are those that evaluated `code` quotes.
pub(crate) fn datum(
    cx: &mut Cx,
    code: &Expr,
    globals: FxHashMap<Label, Name>,
    objects: Option<(Var, Value)>,
    spell: Spell,
) -> Value {
    let (instances, names) = Default::default();
    let mut builder = Builder { cx, globals, instances, objects, spell, names };
    let tree = builder.expr(code);
    let spellings = builder.names.spellings(builder.cx);
    datum_of(builder.cx, &tree, &spellings)
}

/// The same as text, for the forms of a top level.
pub(crate) fn core_text(
    cx: &mut Cx,
    body: &[TopLevel],
    globals: FxHashMap<Label, Name>,
    objects: Option<(Var, Value)>,
) -> String {
    let (spell, (instances, names)) = (&|_: &mut Cx, _, _| None, Default::default());
    text_of(Builder { cx, globals, instances, objects, spell, names }, body)
}

fn datum_of(cx: &mut Cx, tree: &Tree, spellings: &[Value]) -> Value {
    match tree {
        Tree::Datum(datum) => *datum,
        Tree::Name(index) => spellings[*index],
        Tree::Dot => Value::NULL,
        Tree::List(_, items) => {
            let (items, tail) = match &items[..] {
                [items @ .., Tree::Dot, tail] => (items, datum_of(cx, tail, spellings)),
                items => (items, Value::NULL),
            };
            let items: Vec<_> = items.iter().map(|item| datum_of(cx, item, spellings)).collect();
            cx.list_onto(&items, tail)
        }
    }
}
