//! Values on their way from one heap to another.
//!
//! A [`Graph`] copies objects word for word. A parcel adds what that would get wrong: foreign objects, the
//! identity of record types, tables that hash by address, and weak pairs.

use std::sync::atomic::{AtomicI64, Ordering};

use cargo_scheme_core::data::hashtable::{Equivalence, Table};
use cargo_scheme_core::heap::{Graph, Weakness};
use cargo_scheme_core::machine::{Cx, Replica, Singleton};
use cargo_scheme_core::value::{RecordType, Symbol, Value};

use super::replicas;

pub struct Parcel {
    graph: Graph,
    /// Each with the number of its object, in that order.
    notes: Vec<(usize, Note)>,
    /// If it has procedures, how many compiled modules they may need.
    modules: Option<usize>,
}

enum Note {
    Foreign(Replica),
    Type { identity: Value, uid: Option<Box<str>>, fields: usize },
    Table,
    WeakPair(Weakness),
}

/// What becomes of an object that cannot be copied, such as a file port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Uncopyable {
    Fails,
    GetsStandIn,
}

impl Parcel {
    pub fn pack(cx: &mut Cx, values: &[Value], uncopyable: Uncopyable) -> Option<Parcel> {
        let (graph, objects) = Graph::of(values);
        let (mut notes, mut modules) = (Vec::new(), None);
        for (number, &object) in objects.iter().enumerate() {
            let note = if let Some(pair) = object.as_pair() {
                cx.heap.weakness_of(pair).map(Note::WeakPair)
            } else if object.as_closure().is_some() {
                modules = Some(cx.module_count());
                None
            } else if let Some(record_type) = object.as_record_type() {
                let uid = record_type.uid().as_symbol().map(|uid| uid.name().into());
                let (identity, fields) = (identify(cx, record_type)?, record_type.field_count());
                Some(Note::Type { identity, uid, fields })
            } else if object.foreign_type().is_some() {
                Some(Note::Foreign(match replicas::of(cx, object) {
                    Some(replica) => replica,
                    None if uncopyable == Uncopyable::GetsStandIn => replicas::stand_in(object),
                    None => return cx.fail("this cannot be copied to another worker", &[object]),
                }))
            } else {
                Table::recognise(object).map(|_| Note::Table)
            };
            notes.extend(note.map(|note| (number, note)));
        }
        Some(Parcel { graph, notes, modules })
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of::<Parcel>() + self.graph.size()
    }

    pub fn has_procedures(&self) -> bool {
        self.modules.is_some()
    }

    pub fn unpack(&self, cx: &mut Cx) -> Option<Vec<Value>> {
        if self.modules.is_some_and(|needed| needed > cx.module_count()) {
            return cx.fail("a procedure may use a library that is newer than this worker", &[]);
        }
        cx.reserve(self.size(), 1)?;
        let mut substitutes = Vec::new();
        for (number, note) in &self.notes {
            let substitute = match note {
                Note::Foreign(replica) => Some(replica(cx)?),
                Note::Type { identity, uid, fields } => known_type(cx, *identity, uid.as_deref())
                    .filter(|known| known.field_count() == *fields)
                    .map(RecordType::value),
                Note::Table | Note::WeakPair(_) => None,
            };
            substitutes.extend(substitute.map(|value| (*number, value)));
        }
        let (values, objects) = self.graph.build(cx, &substitutes);
        for (number, note) in &self.notes {
            let object = objects[*number];
            match note {
                Note::Foreign(_) => {}
                Note::Type { identity, .. } => adopt_type(cx, object.as_record_type()?, *identity)?,
                Note::Table => Table::of(object)?.settle_in(cx)?,
                Note::WeakPair(weakness) => cx.heap.weaken_pair(object.as_pair()?, *weakness),
            }
        }
        Some(values)
    }
}

// A record type that has been in a parcel has an *identity*: a fixnum that stands for it in every heap. So a
// record that comes back from a worker has the type that it went with.

/// It has each such type under its identity, and each identity under its type.
fn shared_types(cx: &mut Cx) -> Option<Table> {
    cx.hook(Singleton::SharedTypes).and_then(Table::of).or_else(|| {
        let table = Table::new(cx, Equivalence::Eq, None, 0)?;
        cx.swap_hook(Singleton::SharedTypes, table.value());
        Some(table)
    })
}

fn identify(cx: &mut Cx, record_type: RecordType) -> Option<Value> {
    static COUNT: AtomicI64 = AtomicI64::new(0);
    shared_types(cx)?.get(cx, record_type.value()).or_else(|| {
        let identity = Value::fixnum(COUNT.fetch_add(1, Ordering::Relaxed));
        adopt_type(cx, record_type, identity).and(Some(identity))
    })
}

/// A nongenerative type may have been made in both heaps, and is one type all the same.
fn known_type(cx: &mut Cx, identity: Value, uid: Option<&str>) -> Option<RecordType> {
    let by_identity = shared_types(cx)?.get(cx, identity).and_then(Value::as_record_type);
    by_identity.or_else(|| {
        let uid = Symbol::intern(cx, uid?).value();
        RecordType::with_uid(cx, uid)
    })
}

fn adopt_type(cx: &mut Cx, record_type: RecordType, identity: Value) -> Option<()> {
    if shared_types(cx)?.get(cx, identity).is_some() {
        return Some(());
    }
    shared_types(cx)?.set(cx, identity, record_type.value())?;
    shared_types(cx)?.set(cx, record_type.value(), identity)?;
    let uid = record_type.uid();
    if uid.is_true() && RecordType::with_uid(cx, uid).is_none() {
        record_type.claim_uid(cx)?;
    }
    Some(())
}
