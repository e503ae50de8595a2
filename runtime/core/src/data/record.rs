//! Record types and their single inheritance.

use std::cell::Cell;

use super::hashtable::{Equivalence, Table};
use super::uniform;
use crate::heap::Weakness;
use crate::machine::{Cx, Singleton};
use crate::value::{Location, Record, RecordType, Symbol, Value, Vector};

/// The nongenerative types by their uids, or the published ones by their names.
fn registry(cx: &mut Cx, which: Singleton) -> Option<Table> {
    let make = |cx: &mut Cx| Location::new(cx, Value::FALSE).value();
    let home = Location::assume(cx.singleton(which, make));
    Table::of(home.contents()).or_else(|| {
        let table = Table::new(cx, Equivalence::Eq, Some(Weakness::Symbolic), 0)?;
        home.set(cx, table.value());
        Some(table)
    })
}

impl RecordType {
    pub fn define(
        cx: &mut Cx,
        name: Symbol,
        parent: Option<RecordType>,
        field_names: Vector,
        traits: Value,
    ) -> RecordType {
        let inherited = parent.and_then(|parent| parent.size().as_fixnum()).unwrap_or(0);
        let size = Value::fixnum(inherited + field_names.len() as i64);
        let parent = parent.map_or(Value::FALSE, RecordType::value);
        RecordType::new(cx, name.value(), parent, size, field_names.value(), traits, Value::FALSE)
    }

    /// The type that `uid` stands for: the first that was given it, or else one like this.
    pub fn intern(self, cx: &mut Cx, uid: Value) -> Option<RecordType> {
        let registry = registry(cx, Singleton::NongenerativeTypes)?;
        if let Some(known) = registry.get(cx, uid) {
            return known.as_record_type();
        }
        let (name, parent, size) = (self.name(), self.parent(), self.size());
        let new = RecordType::new(cx, name, parent, size, self.field_names(), self.traits(), uid);
        registry.set(cx, uid, new.value())?;
        Some(new)
    }

    /// The type that has been given `uid`.
    pub fn with_uid(cx: &mut Cx, uid: Value) -> Option<RecordType> {
        registry(cx, Singleton::NongenerativeTypes)?.get(cx, uid)?.as_record_type()
    }

    /// Makes a type that has come from another heap the one that its uid stands for.
    pub fn claim_uid(self, cx: &mut Cx) -> Option<()> {
        registry(cx, Singleton::NongenerativeTypes)?.set(cx, self.uid(), self.value())
    }

    /// Makes it the type that a Rust program means by its name.
    pub fn publish(self, cx: &mut Cx) {
        let is_gensym = self.name().as_symbol().is_some_and(|it| it.spelling().unique.is_some());
        if !is_gensym && !self.is_opaque() {
            let name = Symbol::spelled(cx, self.plain_name()).value();
            let types = registry(cx, Singleton::PublishedTypes);
            types
                .and_then(|it| it.set(cx, name, self.value()))
                .unwrap_or_else(|| cx.dismiss_fault());
        }
    }

    /// The last that was published under `name`.
    pub fn named(cx: &mut Cx, name: &str) -> Option<RecordType> {
        let name = cx.heap.symbols.get(name)?.value();
        registry(cx, Singleton::PublishedTypes)?.get(cx, name)?.as_record_type()
    }

    pub fn field_count(self) -> usize {
        self.size().as_fixnum().unwrap_or(0) as usize
    }

    /// The index and the name of each field: its own, and then those that it inherits.
    pub fn fields(self) -> impl Iterator<Item = (usize, Value)> {
        std::iter::successors(Some(self), |it| it.parent_type()).flat_map(|it| {
            let names = it.field_names().as_vector().map_or(&[][..], Vector::cells);
            (it.field_count() - names.len()..).zip(names.iter().map(Cell::get))
        })
    }

    /// Whether its records hide their fields. R6RS's types say so in the first field of their traits.
    pub fn is_opaque(self) -> bool {
        self.traits().as_record().and_then(|traits| traits.get(0)) == Some(Value::TRUE)
    }

    pub fn name_text<'a>(self) -> &'a str {
        self.name().as_symbol().map_or("", |name| name.spelling().text)
    }

    /// Its name, without the angle brackets that R7RS programs like to put around it.
    pub fn plain_name<'a>(self) -> &'a str {
        let name = self.name_text();
        name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
    }
}

impl Record {
    /// Its fields, if `equal?` compares those. The fourth field of its type's traits says so, or
    /// it is a uniform vector.
    pub fn compared_fields(self) -> Option<impl Iterator<Item = Value>> {
        let traits = self.record_type().traits();
        let is_compared = traits == uniform::TRAITS || traits.as_record()?.get(3)?.is_true();
        is_compared.then(|| (0..).map_while(move |index| self.get(index)))
    }
    /// Whether its type is `record_type`, or extends it.
    #[inline(always)]
    pub fn is_a(self, record_type: Value) -> bool {
        let mut own = self.record_type();
        while own.value() != record_type {
            let Some(parent) = own.parent_type() else { return false };
            own = parent;
        }
        true
    }
}

impl Value {
    #[inline(always)]
    pub fn as_instance(self, record_type: Value) -> Option<Record> {
        self.as_record().filter(|record| record.is_a(record_type))
    }
}
