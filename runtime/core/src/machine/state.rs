//! What the parts of the runtime above the machine, and its extensions, keep for each Scheme.

#![allow(unsafe_code)]

use std::any::{Any, TypeId};

use super::Cx;

/// At most one value of each type. There are few, so a search beats a hash.
#[derive(Default)]
pub(super) struct States(Vec<(TypeId, Box<dyn Any>)>);

impl Cx {
    /// This Scheme's `T`, which is made when it is first asked for. The collector does not look inside
    /// it, so it holds a `Value` only by a `Root`.
    #[inline]
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let states = &mut self.states.0;
        let found = states.iter().position(|it| it.0 == TypeId::of::<T>());
        let index = found.unwrap_or_else(|| add::<T>(states));
        // SAFETY: each is listed under its own type.
        unsafe { &mut *std::ptr::from_mut(&mut *states[index].1).cast() }
    }

    /// The same, if it has been made.
    pub fn existing_state<T: Any>(&self) -> Option<&T> {
        self.states.0.iter().find_map(|(_, state)| state.downcast_ref())
    }
}

#[cold]
fn add<T: Any + Default>(states: &mut Vec<(TypeId, Box<dyn Any>)>) -> usize {
    states.push((TypeId::of::<T>(), Box::new(T::default())));
    states.len() - 1
}
