//! Stopping a recursion that has no end, long before it fills the heap.

use super::Cx;
use super::extents::AllFrames;
use super::frames::Frame;

/// The most that a continuation's frames may take, in bytes: some twenty million calls.
const DEEPEST: usize = 1 << 30;

/// Only a walk of the continuation tells its size, so it is measured when the heap has grown by this.
const INTERVAL: usize = DEEPEST / 8;

#[derive(Default)]
pub(super) struct Watch {
    /// The least that the heap has held since the last walk.
    low_water: usize,
}

impl Cx {
    /// To be asked after each collection. Whoever sets the heap's limit allows a recursion all of that.
    pub(super) fn is_recursion_too_deep(&mut self) -> bool {
        let (size, watch) = (self.heap.size(), &mut self.recursion);
        watch.low_water = watch.low_water.min(size);
        let is_due = size > DEEPEST && size - watch.low_water > INTERVAL;
        if !is_due || self.settings.heap_capacity.is_some() {
            return false;
        }
        watch.low_water = size;
        let frames = AllFrames { frames: self.registers.frames, extents: self.registers.winders };
        frames.map(Frame::size).sum::<usize>() > DEEPEST
    }
}
