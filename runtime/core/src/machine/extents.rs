//! What the runtime knows of the records of `dynamic-wind` extents, which `(cargo-scheme control)` defines.

use super::Cx;
use super::frames::Frame;
use crate::data::parameter::Parameter;
use crate::value::{Pair, Value};

const AFTER: usize = 1;
/// In an extent of `parameterize`, a *binding*: a pair of the parameter and the value that it does not have
/// now. In that of a prompt, a record whose first field has the frames outside it.
const DETAIL: usize = 4;

impl Cx {
    /// Leaves the innermost `dynamic-wind` extent that the last run stopped in, and gives its `after`
    /// thunk for the next run to call.
    pub fn leave_abandoned_extent(&mut self) -> Option<Value> {
        let extents = self.registers.abandoned;
        if extents == self.registers.winders { None } else { self.leave_extent(extents) }
    }

    /// Leaves the first of `extents`, and gives its `after` thunk.
    pub(super) fn leave_extent(&mut self, extents: Value) -> Option<Value> {
        let extents = extents.as_pair()?;
        self.registers.winders = extents.cdr();
        detail(extents.car()).and_then(Value::as_pair).inspect(|&it| self.swap_binding(it));
        extents.car().as_record()?.get(AFTER)
    }

    /// Those of the running code, innermost first.
    pub fn bindings(&self) -> impl Iterator<Item = Pair> + use<> {
        bindings(self.registers.winders)
    }

    /// Gives the parameters the values that they have outside `extents`, and runs no thunk.
    pub(super) fn unbind_parameters(&mut self, extents: Value) {
        bindings(extents).for_each(|binding| self.swap_binding(binding));
    }

    /// Undoes that.
    pub(super) fn rebind_parameters(&mut self, extents: Value) {
        let outermost_first = Vec::from_iter(bindings(extents)).into_iter().rev();
        outermost_first.for_each(|binding| self.swap_binding(binding));
    }

    #[inline]
    pub fn swap_binding(&mut self, binding: Pair) {
        let Some(parameter) = Parameter::of(binding.car()) else { return };
        let other = binding.cdr();
        binding.set_cdr(self, parameter.get());
        parameter.set(self, other);
    }
}

fn detail(extent: Value) -> Option<Value> {
    extent.as_record()?.get(DETAIL)
}

fn bindings(extents: Value) -> impl Iterator<Item = Pair> {
    extents.items().filter_map(|extent| detail(extent)?.as_pair())
}

/// The frames of a continuation, innermost first. Where a chain of them ends, a prompt has the next.
#[derive(Clone)]
pub(super) struct AllFrames {
    pub frames: Value,
    pub extents: Value,
}

impl Iterator for AllFrames {
    type Item = Frame;

    #[inline(never)]
    fn next(&mut self) -> Option<Frame> {
        loop {
            if let Some(frame) = Frame::of(self.frames) {
                self.frames = frame.next();
                return Some(frame);
            }
            let extents = self.extents.as_pair()?;
            let outside = detail(extents.car()).and_then(|prompt| prompt.as_record()?.get(0));
            (self.frames, self.extents) = (outside.unwrap_or(Value::NULL), extents.cdr());
        }
    }
}
