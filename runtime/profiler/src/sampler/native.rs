//! Walking the native stack by the tables for unwinding, so that no code needs a frame pointer.
#![allow(unsafe_code)]

use std::io;
use std::mem::MaybeUninit;
use std::ops::Range;

use framehop::{
    CacheNative, FrameAddress, MustNotAllocateDuringUnwind as Policy, UnwindRegsNative, Unwinder,
    UnwinderNative,
};

use super::objects::{self, Mapping};

/// How much a function may keep below the stack pointer.
const RED_ZONE: usize = 128;

/// Where the thread was interrupted.
pub struct Registers {
    instruction: u64,
    others: UnwindRegsNative,
}

impl Registers {
    #[cfg(target_arch = "x86_64")]
    pub fn of(context: &libc::mcontext_t) -> Registers {
        let [instruction, stack, frame] = [libc::REG_RIP, libc::REG_RSP, libc::REG_RBP]
            .map(|it| context.gregs[it as usize] as u64);
        Registers { instruction, others: UnwindRegsNative::new(instruction, stack, frame) }
    }

    #[cfg(target_arch = "aarch64")]
    pub fn of(context: &libc::mcontext_t) -> Registers {
        let others = UnwindRegsNative::new(context.regs[30], context.sp, context.regs[29]);
        Registers { instruction: context.pc, others }
    }
}

pub struct Walker {
    unwinder: UnwinderNative<Vec<u8>, Policy>,
    cache: CacheNative<Policy>,
    /// Of the objects that the unwinder knows. The first is the executable.
    mappings: Vec<Mapping>,
    stack: Range<usize>,
    /// A frame above this address is the driver's, or older.
    driver: usize,
}

impl Walker {
    /// The driver must be calling this.
    pub fn of_this_thread() -> io::Result<Walker> {
        let stack = own_stack()?;
        let (unwinder, cache) = (UnwinderNative::new(), CacheNative::new_in());
        let driver = (&raw const stack).addr();
        let mut walker = Walker { unwinder, cache, mappings: Vec::new(), stack, driver };
        walker.add_new_objects();
        if walker.mappings.is_empty() { Err(io::ErrorKind::NotFound.into()) } else { Ok(walker) }
    }

    pub fn executable(&self) -> Mapping {
        self.mappings[0]
    }

    fn knows(&self, address: usize) -> bool {
        self.mappings.iter().any(|mapping| mapping.contains(address))
    }

    fn add_new_objects(&mut self) {
        for object in objects::loaded(|start| !self.knows(start)) {
            self.mappings.push(object.mapping);
            self.unwinder.add_module(object.module);
        }
    }

    /// Visits an address in each frame, innermost first, for as long as `visit` says to go on. Gives whether
    /// it has seen all the frames that matter.
    pub fn walk(&mut self, registers: Registers, mut visit: impl FnMut(usize) -> bool) -> bool {
        let Registers { instruction, mut others } = registers;
        // The one exception to allocating nothing. The thread is in an object that has been loaded since
        // the start, so it is in neither the allocator nor the loader.
        if !self.knows(instruction as usize) {
            self.add_new_objects();
        }
        let top = others.sp() as usize;
        let readable = match self.stack.contains(&top) {
            true => top.saturating_sub(RED_ZONE).max(self.stack.start)..self.stack.end,
            false => 0..0,
        };
        let mut read = |address: u64| match address as usize {
            at if readable.contains(&at) && at % 8 == 0 => {
                // SAFETY: this part of the thread's own stack is in use, and stays as it is meanwhile.
                Ok(unsafe { (at as *const u64).read_volatile() })
            }
            _ => Err(()),
        };
        let mut frame = Some(FrameAddress::from_instruction_pointer(instruction));
        while let Some(address) = frame {
            if !visit(address.address_for_lookup() as usize) {
                return false;
            }
            let caller =
                self.unwinder.unwind_frame(address, &mut others, &mut self.cache, &mut read);
            frame = caller.ok().flatten().and_then(FrameAddress::from_return_address);
        }
        (self.driver..=self.stack.end).contains(&(others.sp() as usize))
    }
}

fn own_stack() -> io::Result<Range<usize>> {
    let (mut attributes, mut start, mut size) = (MaybeUninit::uninit(), std::ptr::null_mut(), 0);
    // SAFETY: the first call fills the attributes, and the others have them only if it has succeeded.
    unsafe {
        match libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) {
            0 => libc::pthread_attr_getstack(attributes.as_ptr(), &mut start, &mut size),
            error => return Err(io::Error::from_raw_os_error(error)),
        };
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    Ok(start.addr()..start.addr() + size)
}
