//! What a profiler can see of the machine from a signal's handler. No other program links this.
#![allow(unsafe_code)]

use super::frames::Frame;
use super::{Cx, Module};

/// A call whose frame has moved to the heap.
pub struct WaitingCall {
    /// The address of the function that will resume it.
    pub code: usize,
    /// The [`Module::base`] of the module that makes it, or 0 if it is interpreted.
    pub module: u32,
    /// Its number in that module's table, or 0 if it has none.
    pub site: u32,
}

impl Cx {
    /// The compiled modules that have been loaded.
    pub fn modules(&self) -> &[&'static Module] {
        &self.modules
    }

    /// The calls that wait for those of the native stack, innermost first. There is no answer from when a
    /// collection is asked for until it has ended, since that moves the frames.
    ///
    /// # Safety
    /// `cx` is alive, and its thread is in a signal's handler for as long as the result is used.
    pub unsafe fn waiting_calls(cx: *const Cx) -> Option<impl Iterator<Item = WaitingCall>> {
        // SAFETY: by the caller's promise nothing writes these meanwhile. A frame is whole before it joins
        // the continuation (`Frame::link`), and only a collection changes it after that.
        let (may_move, frames) = unsafe { ((*cx).heap.wants_collection(), (*cx).registers.frames) };
        let describe = |frame: Frame| {
            let (module, site) = frame.site().parts();
            WaitingCall { code: frame.code_address(), module, site }
        };
        (!may_move).then(|| Frame::chain(frames).map(describe))
    }
}
