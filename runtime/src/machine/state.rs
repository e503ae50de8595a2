//! What the parts of the runtime above the machine, and its extensions, keep for each Scheme.

use std::any::{Any, TypeId};

use super::Cx;

/// At most one value of each type. There are few, so a search beats a hash.
#[derive(Default)]
pub(super) struct States(Vec<(TypeId, Box<dyn Any>)>);

impl Cx {
    /// This Scheme's `T`, which is made when it is first asked for. The collector does not look inside
    /// it, so it holds a `Value` only by a `Root`.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let states = &mut self.states.0;
        let index = states.iter().position(|it| it.0 == TypeId::of::<T>()).unwrap_or_else(|| {
            states.push((TypeId::of::<T>(), Box::new(T::default())));
            states.len() - 1
        });
        states[index].1.downcast_mut().expect("it is listed under its own type")
    }
}
