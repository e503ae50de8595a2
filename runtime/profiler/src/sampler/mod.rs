//! Taking samples, in the handler of a signal that comes as the thread uses processor time.
//!
//! A sample is the native stack, and then the frames that have moved to the heap. To take one allocates
//! nothing and takes no lock, since the thread may have been interrupted anywhere.

mod allowance;
mod distinct;
mod native;
mod objects;
mod timer;

use std::fs::File;
use std::io::{self, Write};
use std::time::Duration;

use cargo_scheme_core::machine::{Cx, WaitingCall};
use cargo_scheme_core::platform::thread_time;

use self::allowance::Allowance;
use self::distinct::Distinct;
use self::native::{Registers, Walker};
use crate::samples::{Call, Sample};

/// The most calls that a sample has, from different places.
const MOST_CALLS: usize = 4096;

struct Sampler {
    /// Until it cannot be written.
    file: Option<File>,
    walker: Walker,
    allowance: Allowance,
    /// The thread's processor time at the last sample.
    sampled_until: Duration,
    // The rest is room for one sample.
    sample: Sample,
    seen: Distinct,
    bytes: Vec<u8>,
}

/// Samples this thread for as long as `cx` lives.
pub fn start(cx: &mut Cx, file: File) -> io::Result<()> {
    let sampler = Sampler {
        file: Some(file),
        walker: Walker::of_this_thread()?,
        allowance: Allowance::new(),
        sample: Sample { calls: Vec::with_capacity(MOST_CALLS), ..Sample::default() },
        seen: Distinct::new(MOST_CALLS),
        bytes: Vec::with_capacity(Sample::size(MOST_CALLS)),
        sampled_until: thread_time(),
    };
    timer::start(cx, sampler)
}

impl Sampler {
    /// `waiting` are the frames in the heap, if those can be read.
    fn take(&mut self, registers: Registers, waiting: Option<impl Iterator<Item = WaitingCall>>) {
        let Sampler { walker, allowance, sample, seen, bytes, .. } = self;
        sample.time = thread_time().saturating_sub(self.sampled_until);
        sample.calls.clear();
        seen.clear();

        let allowed = allowance.after(sample.time);
        let (executable, mut walked) = (walker.executable(), 0);
        let mut visit = |address: usize, site| {
            let call = executable.offset_of(address).map(|address| Call { address, site });
            sample.calls.extend(call.filter(|&call| seen.insert(call)));
            walked += 1;
            walked < allowed && sample.calls.len() < MOST_CALLS
        };
        sample.is_whole = walker.walk(registers, |address| visit(address, None))
            && waiting.is_some_and(|mut calls| {
                calls.all(|it| visit(it.code, Some((it.module, it.site))))
            });
        allowance.spend(walked, walked >= allowed);

        bytes.clear();
        sample.write(bytes);
        self.file.take_if(|file| file.write_all(bytes).is_err());
        // The time that this has taken is nobody's.
        self.sampled_until = thread_time();
    }
}
