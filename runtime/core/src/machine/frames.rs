//! Heap frames: a continuation is a chain of them.
//!
//! A frame is a resume function, a site, the next frame, and the values that the function needs. It
//! never changes once the driver has it, so continuations share frames and may be resumed again.
#![allow(unsafe_code)]

use std::mem::transmute;
use std::sync::atomic::{Ordering, compiler_fence};

use super::{Cx, Request, SiteId};
use crate::value::{Header, Kind, Object, Value, WORD};

/// What a procedure returns: its value, or `None` while the native stack unwinds.
pub type Outcome = Option<Value>;

/// The rest of a procedure after a call: it takes the call's result and the values saved for it.
pub type Resume<const N: usize> = fn(&mut Cx, Value, &[Value; N]) -> Outcome;

/// A [`Resume`] of any `N`: a reference to an array is passed as a pointer to its first element.
type AnyResume = unsafe fn(&mut Cx, Value, *const Value) -> Outcome;

const RESUME: usize = 0;
const SITE: usize = 1;
const NEXT: usize = 2;
const SAVED: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Frame(Object);

impl Frame {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Frame> {
        Object::of(value, Kind::Frame).map(Frame)
    }

    /// # Safety
    /// `resume` reads no more values than `saved` has.
    #[inline(always)]
    unsafe fn new(cx: &mut Cx, resume: AnyResume, site: SiteId, saved: &[Value]) -> Frame {
        let object = Object::allocate(cx, Kind::Frame, SAVED + saved.len());
        // SAFETY: the object is new, and has room for all this.
        unsafe {
            object.word::<AnyResume>(RESUME).write(resume);
            object.word::<Value>(SITE).write(site.0);
            object.word::<Value>(NEXT).write(Value::NULL);
            for (index, value) in saved.iter().enumerate() {
                object.word::<Value>(SAVED + index).write(read_alone(value));
            }
        }
        Frame(object)
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        self.0.value(Kind::Frame)
    }

    /// The frames of the continuation `frames`, innermost first.
    pub fn chain(frames: Value) -> impl Iterator<Item = Frame> + Clone {
        std::iter::successors(Frame::of(frames), |frame| Frame::of(frame.next()))
    }

    /// In bytes.
    pub fn size(self) -> usize {
        self.0.header().size() + (self.calls() - 1) * 2 * WORD
    }

    /// How many calls from its site it stands for.
    pub fn calls(self) -> usize {
        // SAFETY: `save_recursion` sets the flag, on a frame that has saved a list.
        let items = || unsafe { *self.0.word::<Value>(SAVED) }.items().count();
        if self.0.header().has(Header::RECURSION) { items() } else { 1 }
    }

    pub fn site(self) -> SiteId {
        // SAFETY: `new` filled this word.
        SiteId(unsafe { *self.0.word(SITE) })
    }

    #[inline(always)]
    pub fn next(self) -> Value {
        // SAFETY: `new` filled this word.
        unsafe { *self.0.word(NEXT) }
    }

    /// Only for a frame made since the last collection, which needs no write barrier.
    #[inline(always)]
    pub fn link(self, next: Value) {
        // SAFETY: the word is inside the frame.
        unsafe { self.0.word::<Value>(NEXT).write(next) };
        // The frame is whole before it joins the continuation, which a signal's handler may read.
        compiler_fence(Ordering::Release);
    }

    /// The address of the function that resumes it.
    pub fn code_address(self) -> usize {
        // SAFETY: `new` filled this word.
        unsafe { *self.0.word::<AnyResume>(RESUME) as usize }
    }

    #[inline(always)]
    pub fn resume(self, cx: &mut Cx, result: Value) -> Outcome {
        // SAFETY: the function was saved with the values that it reads, and they stay in place until
        // it returns, since only the driver collects.
        unsafe { (*self.0.word::<AnyResume>(RESUME))(cx, result, self.0.word(SAVED)) }
    }
}

/// Reads a word that has just been stored. LLVM would load two at once, which stalls until both
/// stores have reached the cache.
#[inline(always)]
pub(super) fn read_alone(value: &Value) -> Value {
    // SAFETY: a reference is valid for reads.
    unsafe { std::ptr::read_volatile(value) }
}

#[inline(always)]
fn erase<const N: usize>(resume: Resume<N>) -> AnyResume {
    // SAFETY: references and pointers to sized types are passed alike.
    unsafe { transmute::<Resume<N>, AnyResume>(resume) }
}

impl Cx {
    /// Saves the caller's frame while the stack unwinds. The caller returns the `None` that it gives.
    #[inline(always)]
    pub fn save<const N: usize>(
        &mut self,
        resume: Resume<N>,
        site: SiteId,
        saved: &[Value; N],
    ) -> Outcome {
        // SAFETY: by its type, `resume` reads `N` values.
        unsafe {
            match N {
                0 => self.save_few::<0>(erase(resume), site, saved.as_ptr()),
                1 => self.save_few::<1>(erase(resume), site, saved.as_ptr()),
                2 => self.save_few::<2>(erase(resume), site, saved.as_ptr()),
                3 => self.save_few::<3>(erase(resume), site, saved.as_ptr()),
                4 => self.save_few::<4>(erase(resume), site, saved.as_ptr()),
                5 => self.save_few::<5>(erase(resume), site, saved.as_ptr()),
                _ => self.save_many(erase(resume), site, saved),
            }
        }
    }

    /// As [`Cx::save`], for a call for each element of the list that is saved first.
    pub(super) fn save_recursion(
        &mut self,
        resume: Resume<3>,
        site: SiteId,
        saved: &[Value; 3],
    ) -> Outcome {
        self.save(resume, site, saved);
        let (_, frame) = self.unwound?;
        // SAFETY: the frame has just been made, and the flag has no bearing on its layout.
        unsafe { *frame.value().address() |= Header::RECURSION };
        None
    }

    /// With a size that is known, the copy is no call.
    ///
    /// # Safety
    /// As for [`Frame::new`], and `saved` points to `N` values.
    #[inline(never)]
    unsafe fn save_few<const N: usize>(
        &mut self,
        resume: AnyResume,
        site: SiteId,
        saved: *const Value,
    ) -> Outcome {
        // SAFETY: by the caller's promise.
        unsafe { self.save_any(resume, site, &*saved.cast::<[Value; N]>()) }
    }

    /// # Safety
    /// As for [`Frame::new`].
    #[inline(never)]
    unsafe fn save_many(&mut self, resume: AnyResume, site: SiteId, saved: &[Value]) -> Outcome {
        // SAFETY: by the caller's promise.
        unsafe { self.save_any(resume, site, saved) }
    }

    /// # Safety
    /// As for [`Frame::new`].
    #[inline(always)]
    unsafe fn save_any(&mut self, resume: AnyResume, site: SiteId, saved: &[Value]) -> Outcome {
        if !matches!(self.request, Request::Resume { .. }) {
            // SAFETY: by the caller's promise.
            let frame = unsafe { Frame::new(self, resume, site, saved) };
            self.unwound_count += 1;
            self.unwound = Some(match self.unwound {
                Some((innermost, outermost)) => {
                    outermost.link(frame.value());
                    (innermost, frame)
                }
                None => (frame, frame),
            });
        }
        None
    }

    /// A frame with no other after it.
    pub(super) fn lone_frame<const N: usize>(
        &mut self,
        resume: Resume<N>,
        saved: &[Value; N],
    ) -> Value {
        // SAFETY: by its type, `resume` reads `N` values.
        unsafe { Frame::new(self, erase(resume), SiteId::NONE, saved) }.value()
    }

    /// Puts a frame on top of the continuation. For the driver, when the native stack is empty.
    #[inline]
    pub fn push<const N: usize>(&mut self, resume: Resume<N>, saved: &[Value; N]) {
        // SAFETY: by its type, `resume` reads `N` values.
        let frame = unsafe { Frame::new(self, erase(resume), SiteId::NONE, saved) };
        frame.link(self.registers.frames);
        self.registers.frames = frame.value();
    }
}

/// Defines `suspend0`, `suspend1`…, each of which starts an unwinding after which `function` is
/// called again with the same arguments. They spare generated code a resume function at each poll.
macro_rules! suspensions {
    (@value $_:ident) => { Value };
    ($($name:ident($($argument:ident)*))*) => {$(
        #[cold]
        #[inline(never)]
        pub fn $name(
            cx: &mut Cx,
            function: fn(&mut Cx $(, suspensions!(@value $argument))*) -> Outcome,
            $($argument: Value),*
        ) -> Outcome {
            type Function = fn(&mut Cx $(, suspensions!(@value $argument))*) -> Outcome;
            let address = Value::fixnum((function as *const ()).expose_provenance() as i64);
            let restart: Resume<_> = |cx, _, &[address $(, $argument)*]| {
                let code = std::ptr::with_exposed_provenance::<()>((address.bits() >> 1) as usize);
                // SAFETY: the address is that of `function`, saved just below.
                let function = unsafe { transmute::<*const (), Function>(code) };
                function(cx $(, $argument)*)
            };
            cx.save(restart, SiteId::NONE, &[address $(, $argument)*])
        }
    )*};
}

pub mod suspend {
    use super::{Cx, Outcome, Resume, SiteId, Value, transmute};

    suspensions! {
        suspend0() suspend1(a) suspend2(a b) suspend3(a b c) suspend4(a b c d) suspend5(a b c d e)
    }
}
