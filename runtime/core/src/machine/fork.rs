//! Starting a second Scheme where this one stands, for a worker.
//!
//! Code is static, and names a variable by its index. So the same code runs in any `Cx` that has its
//! variables in the same places.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, RandomState};

use super::environment::Environment;
use super::instances::Instances;
use super::{Cx, Module, Root, Settings, Singleton, sites};
use crate::data::marks::MarkSupply;
use crate::data::notation::Notation;
use crate::value::Value;

/// All that a worker inherits but for values. It may go to any thread.
pub struct Outline {
    pub settings: Settings,
    notation: Notation,
    environment: Environment,
    modules: Vec<&'static Module>,
    instances: Instances,
    sites: sites::Interpreted,
    captures: i64,
    variables: usize,
    roots: Inherited,
}

/// Which roots mean in a worker what they mean in the program.
#[derive(Clone)]
struct Inherited {
    count: usize,
    spare: Vec<Root>,
}

/// A place outside the heap whose value a worker inherits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Global {
    Variable(usize),
    Root(usize),
    Singleton(Singleton),
}

const INHERITED: [Singleton; 10] = [
    Singleton::PrintParameters,
    Singleton::RecordPrinter,
    Singleton::ForeignDispatcher,
    Singleton::NongenerativeTypes,
    Singleton::PublishedTypes,
    Singleton::ReadSwitches,
    Singleton::CurrentInputPort,
    Singleton::CurrentOutputPort,
    Singleton::CurrentErrorPort,
    Singleton::ConditionTypes,
];

/// Makes the like of a foreign object, in any heap. It may fail as a primitive does.
pub type Replica = Box<dyn Fn(&mut Cx) -> Option<Value> + Send + Sync>;

/// It gets a foreign object of one type.
type Replicator = fn(&mut Cx, Value) -> Option<Replica>;

/// One for each type that workers can have copies of.
#[derive(Default)]
struct Replicators(Vec<(TypeId, Replicator)>);

impl Cx {
    pub fn outline(&self) -> Outline {
        let own =
            || Inherited { count: self.registers.held.len(), spare: self.spare_roots.clone() };
        Outline {
            settings: self.settings.clone(),
            notation: self.notation,
            environment: self.environment.clone(),
            modules: self.modules.clone(),
            instances: self.instances.clone(),
            sites: self.sites.for_reading(),
            captures: self.captures,
            variables: self.registers.variables.len(),
            roots: self.inherited().cloned().unwrap_or_else(own),
        }
    }

    /// No code may run in it before each of the [`Cx::globals`] has been set.
    pub fn from_outline(outline: &Outline) -> Cx {
        let mut cx = Cx::new(outline.settings.clone());
        cx.notation = outline.notation;
        cx.environment = outline.environment.clone();
        cx.modules = outline.modules.clone();
        cx.instances = outline.instances.clone();
        cx.sites = outline.sites.for_reading();
        cx.captures = outline.captures + 1;
        cx.marks = MarkSupply::new(RandomState::new().hash_one(0));
        cx.registers.variables.resize(outline.variables, Value::UNDEFINED);
        cx.registers.held.resize(outline.roots.count, Value::UNDEFINED);
        *cx.state() = Some(outline.roots.clone());
        cx
    }

    fn inherited(&self) -> Option<&Inherited> {
        self.existing_state::<Option<Inherited>>()?.as_ref()
    }

    /// Whether the program's interpreted code may use `root` here.
    pub fn knows_root(&self, root: Root) -> bool {
        self.inherited().is_none_or(|it| (root.0 as usize) < it.count && !it.spare.contains(&root))
    }

    /// How many compiled modules have their variables here.
    pub fn module_count(&self) -> usize {
        self.modules.len()
    }

    pub fn globals(&self) -> Vec<Global> {
        let roots = self.inherited().map_or(self.registers.held.len(), |it| it.count);
        let made = INHERITED.into_iter().filter(|&which| self.hook(which).is_some());
        let variables = (0..self.registers.variables.len()).map(Global::Variable);
        variables.chain((0..roots).map(Global::Root)).chain(made.map(Global::Singleton)).collect()
    }

    /// Its value, if it has a place here.
    pub fn global(&self, global: Global) -> Option<Value> {
        match global {
            Global::Variable(index) => self.registers.variables.get(index).copied(),
            Global::Root(index) => self.registers.held.get(index).copied(),
            Global::Singleton(which) => self.hook(which),
        }
    }

    pub fn set_global(&mut self, global: Global, value: Value) {
        match global {
            Global::Variable(index) => self.registers.variables[index] = value,
            Global::Root(index) => self.registers.held[index] = value,
            Global::Singleton(which) => _ = self.swap_hook(which, value),
        }
    }

    /// Lets workers have copies of the foreign objects that hold a `T`.
    pub fn allow_copies<T: Any>(&mut self, replicator: Replicator) {
        let Replicators(all) = self.state();
        if all.iter().all(|(known, _)| *known != TypeId::of::<T>()) {
            all.push((TypeId::of::<T>(), replicator));
        }
    }

    /// What makes a copy of `value`, if that is such an object.
    pub fn replica_of(&mut self, value: Value) -> Option<Replica> {
        let (type_id, Replicators(all)) = (value.foreign_type()?, self.state());
        all.iter().find(|(known, _)| *known == type_id)?.1(self, value)
    }
}
