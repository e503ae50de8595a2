//! Continuations as procedures: a chain of frames, with the extents and handlers that go with it.

use super::frames::Frame;
use super::{Code, Continuation, Cx, Outcome, Request};
use crate::value::{Closure, Value};

const FRAMES: usize = 0;
const WINDERS: usize = 1;
const HANDLERS: usize = 2;
/// A Scheme procedure of a continuation, its winders and a result. It leaves and enters extents, and
/// then calls the continuation again.
const REWIND: usize = 3;

static CODE: Code = Code {
    name: "continuation",
    args1: Some(enter),
    arity: -1,
    any: |cx, this, count| {
        let result = cx.with_arguments(count, &|cx, results| Some(cx.values(results)))?;
        enter(cx, this, result)
    },
    ..Code::NONE
};

fn enter(cx: &mut Cx, this: Value, result: Value) -> Outcome {
    let part = |index| Closure::assume(this).captured_unchecked(index);
    if part(WINDERS) != cx.registers.winders {
        return rewind(cx, this, result);
    }
    cx.registers.handlers = part(HANDLERS);
    cx.resume(part(FRAMES), result)
}

#[inline(never)]
fn rewind(cx: &mut Cx, this: Value, result: Value) -> Outcome {
    let part = |index| Closure::assume(this).captured(index);
    cx.apply(part(REWIND), &[this, part(WINDERS), result])
}

impl Cx {
    /// Unwinds, then calls `receiver` with the caller's continuation.
    #[inline]
    pub(crate) fn capture(&mut self, receiver: Value, rewind: Value) -> Outcome {
        self.unwind(Request::Capture { receiver, rewind })
    }

    /// Unwinds, then returns `value` to `frames` in place of the caller.
    #[inline]
    pub(super) fn resume(&mut self, frames: Value, value: Value) -> Outcome {
        self.unwind(Request::Resume { frames, value })
    }

    /// Unwinds, then calls `thunk` with `frames` in place of the caller's.
    pub(crate) fn call_in(&mut self, frames: Value, thunk: Value) -> Outcome {
        if frames != Value::NULL && Frame::of(frames).is_none() {
            return self.wrong_type("frames", frames);
        }
        let call = self.frames_calling(thunk);
        Frame::of(call)?.link(frames);
        self.resume(call, Value::UNSPECIFIED)
    }

    /// Frames that give their value to `receiver`, and have nothing to go on with after that.
    pub(crate) fn frames_ending_in(&mut self, receiver: Value) -> Value {
        self.lone_frame(|cx, value, &[receiver]| cx.apply(receiver, &[value]), &[receiver])
    }

    /// It changes with each capture. While it does not, no frame saved since can be resumed twice.
    pub(super) fn captures(&self) -> Value {
        Value::fixnum(self.captures)
    }

    /// For the driver, when the native stack is empty.
    #[inline(always)]
    pub(super) fn continuation(&mut self, rewind: Value) -> Value {
        self.captures += 1;
        let registers = &self.registers;
        let parts = [registers.frames, registers.winders, registers.handlers, rewind];
        Closure::new(self, &CODE, &parts).value()
    }
}

pub(crate) fn parts_of_continuation(value: Value) -> Option<Continuation> {
    let closure = value.as_closure().filter(|it| std::ptr::eq(it.code(), &CODE))?;
    let [frames, handlers, winders] = [FRAMES, HANDLERS, WINDERS].map(|it| closure.captured(it));
    Some(Continuation { frames, handlers, winders })
}

/// Whether both are continuations, and return to the same place.
pub(crate) fn is_same_continuation(a: Value, b: Value) -> bool {
    let frames = |it: Value| Some(parts_of_continuation(it)?.frames);
    frames(a).is_some() && frames(a) == frames(b)
}
