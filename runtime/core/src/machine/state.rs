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

    /// Makes this Scheme's `T` the one that [`Cx::first_state`] gives, until this is called again.
    pub fn put_state_first<T: Any + Default>(&mut self) {
        self.state::<T>();
        let states = &mut self.states.0;
        let index = states.iter().position(|it| it.0 == TypeId::of::<T>());
        states.swap(0, index.unwrap_or(0));
    }

    /// [`Cx::state`] with no search, for what every call from Rust needs.
    ///
    /// # Safety
    /// `T` is the type that [`Cx::put_state_first`] was last called for.
    #[inline]
    pub unsafe fn first_state<T: Any>(&mut self) -> &mut T {
        // SAFETY: by the caller's promise, since new states go at the end.
        unsafe { &mut *std::ptr::from_mut(&mut *self.states.0.get_unchecked_mut(0).1).cast() }
    }

    /// This Scheme's `T`, if it has been made.
    pub fn existing_state<T: Any>(&self) -> Option<&T> {
        self.states.0.iter().find_map(|(_, state)| state.downcast_ref())
    }
}

#[cold]
fn add<T: Any + Default>(states: &mut Vec<(TypeId, Box<dyn Any>)>) -> usize {
    states.push((TypeId::of::<T>(), Box::new(T::default())));
    states.len() - 1
}
