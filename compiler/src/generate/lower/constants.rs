//! The constants of a module that need the heap. Each gets a slot, after those of the variables.

use std::rc::Rc;

use cargo_scheme_expander::core::{Constant, Expr, Prim, TopLevel};
use cargo_scheme_runtime::data::codec;
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{Name, Syntax, wire};
use cargo_scheme_runtime::value::{Bytevector, Type, Value, Vector};
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::generate::ir::{Atom, Operation, Slot};

/// What makes two constants the same object.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Symbol(Name),
    Datum(*const [u8]),
}

pub(super) struct Constants {
    /// A heap that never runs, so that `values` need no roots.
    cx: Cx,
    first_slot: usize,
    values: Vec<Value>,
    slots: FxHashMap<Identity, usize>,
    /// Syntax objects share their context, so they are encoded together, and decoded by a primitive
    /// that only such modules link. This is each one's index, by the address of its expression.
    syntax: FxHashMap<*const Syntax, usize>,
    /// The slot that holds their encoding, and then a vector of them.
    syntax_slot: Option<usize>,
}

impl Constants {
    pub fn new(first_slot: usize, body: &[TopLevel]) -> Constants {
        let mut objects: Vec<&Syntax> = Vec::new();
        for (_, value) in body {
            value.walk(&mut |expr| {
                if let Expr::Constant(Constant::Syntax(syntax)) = expr {
                    objects.push(syntax);
                }
            });
        }
        let syntax = objects
            .iter()
            .zip(0..)
            .map(|(&object, index)| (std::ptr::from_ref(object), index))
            .collect();
        let mut cx = Cx::new(Settings::default());
        let mut values = Vec::new();
        if !objects.is_empty() {
            let encoded = wire::encode(&objects.into_iter().cloned().collect::<Vec<_>>());
            values.push(Bytevector::new(&mut cx, &encoded).value());
        }
        let syntax_slot = values.first().map(|_| first_slot);
        Constants { cx, first_slot, values, slots: FxHashMap::default(), syntax, syntax_slot }
    }

    fn slot(&mut self, identity: Identity, constant: &Constant) -> usize {
        *self.slots.entry(identity).or_insert_with(|| {
            self.values.push(constant.to_value(&mut self.cx));
            self.first_slot + self.values.len() - 1
        })
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.values.iter().zip(self.first_slot..).map(|(&value, slot)| {
            if self.syntax_slot == Some(slot) {
                return Slot::Constant { text: "the syntax objects".into(), kind: Type::ANY };
            }
            let needs_quote = value.as_symbol().is_some() || value.as_pair().is_some();
            let text = format!("{}{}", if needs_quote { "'" } else { "" }, printer::brief(value));
            Slot::Constant { text, kind: Type::of(value) }
        })
    }

    pub fn encode(mut self) -> Vec<u8> {
        let all = Vector::new(&mut self.cx, &self.values).value();
        codec::encode(all).expect("each was decoded from this format")
    }
}

impl Lowerer<'_> {
    pub(super) fn constant(&mut self, constant: &Constant) -> Atom {
        let identity = match constant {
            Constant::Immediate(value) => return Atom::Immediate(*value),
            Constant::Symbol(name) => Identity::Symbol(*name),
            Constant::Datum(bytes) => Identity::Datum(Rc::as_ptr(bytes)),
            Constant::Syntax(syntax) => {
                let all = Atom::Slot(self.own(self.constants.first_slot));
                let index = Atom::Immediate(Value::fixnum(
                    self.constants.syntax[&std::ptr::from_ref(syntax)] as i64,
                ));
                return self.perform(
                    None,
                    Operation::primitive(Prim::builtin("vector-ref"), None),
                    vec![all, index],
                );
            }
        };
        let slot = self.constants.slot(identity, constant);
        Atom::Slot(self.own(slot))
    }

    pub(super) fn decode_syntax_constants(&mut self) {
        let Some(slot) = self.constants.syntax_slot.map(|slot| self.own(slot)) else { return };
        let decode = Operation::primitive(Prim::builtin("%syntax-constants"), None);
        let objects = self.perform(None, decode, vec![Atom::Slot(slot)]);
        self.perform(None, Operation::WriteSlot(slot), vec![objects]);
    }
}
