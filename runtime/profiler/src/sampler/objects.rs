//! The executable and the shared objects in this process, and their tables for unwinding.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::slice;

use framehop::{ExplicitModuleSectionInfo, Module};

/// Where an object is in memory.
#[derive(Clone, Copy)]
pub struct Mapping {
    /// What is added to the addresses in its file.
    bias: usize,
    start: usize,
    end: usize,
}

pub struct Object {
    pub mapping: Mapping,
    /// With copies of its tables, since it may be unloaded.
    pub module: Module<Vec<u8>>,
}

impl Mapping {
    pub fn contains(self, address: usize) -> bool {
        (self.start..self.end).contains(&address)
    }

    /// What its file calls `address`, if that is in it.
    pub fn offset_of(self, address: usize) -> Option<u32> {
        address.wrapping_sub(self.bias).try_into().ok().filter(|_| self.contains(address))
    }
}

/// Those that start where `is_wanted` says. The executable comes first.
pub fn loaded(is_wanted: impl Fn(usize) -> bool) -> Vec<Object> {
    type Visit<'a> = &'a mut dyn FnMut(&libc::dl_phdr_info);

    extern "C" fn relay(info: *mut libc::dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the system passes a valid description, and the pointer that it was given below.
        unsafe { (*visit.cast::<Visit>())(&*info) };
        0
    }

    let mut objects = Vec::new();
    let mut visit: Visit = &mut |info| {
        // SAFETY: the system keeps the object loaded while it is visited.
        objects.extend(unsafe { describe(info, &is_wanted) })
    };
    // SAFETY: `visit` outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(relay), (&raw mut visit).cast()) };
    objects
}

/// # Safety
/// The object that `info` describes is loaded.
unsafe fn describe(info: &libc::dl_phdr_info, is_wanted: impl Fn(usize) -> bool) -> Option<Object> {
    // SAFETY: by the caller's promise.
    let headers = unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
    let segments = |kind, flags| {
        let chosen =
            headers.iter().filter(move |it| it.p_type == kind && it.p_flags & flags == flags);
        chosen.map(|it| it.p_vaddr..it.p_vaddr + it.p_memsz)
    };
    let in_memory = |address: u64| info.dlpi_addr.wrapping_add(address);
    let (start, end) = (
        in_memory(segments(libc::PT_LOAD, 0).map(|it| it.start).min()?),
        in_memory(segments(libc::PT_LOAD, 0).map(|it| it.end).max()?),
    );
    if !is_wanted(start as usize) {
        return None;
    }
    // The headers do not say where the tables end, so each is taken to fill its segment.
    let table_at = |address: u64| {
        let end = segments(libc::PT_LOAD, libc::PF_R).find(|it| it.contains(&address))?.end;
        // SAFETY: these bytes are in one readable segment.
        let bytes = unsafe {
            slice::from_raw_parts(in_memory(address) as *const u8, (end - address) as usize)
        };
        Some((address..end, bytes.to_vec()))
    };
    let index = segments(libc::PT_GNU_EH_FRAME, 0).next().and_then(|it| table_at(it.start));
    let frames = index.as_ref().and_then(frames_of).and_then(table_at);
    let ((eh_frame_hdr_svma, eh_frame_hdr), (eh_frame_svma, eh_frame)) =
        (index.unzip(), frames.unzip());
    let sections = ExplicitModuleSectionInfo {
        eh_frame_hdr_svma,
        eh_frame_hdr,
        eh_frame_svma,
        eh_frame,
        ..Default::default()
    };
    Some(Object {
        mapping: Mapping {
            bias: info.dlpi_addr as usize,
            start: start as usize,
            end: end as usize,
        },
        module: Module::new(String::new(), start..end, info.dlpi_addr, sections),
    })
}

/// The address of `.eh_frame`, from the start of `.eh_frame_hdr`.
fn frames_of((place, index): &(Range<u64>, Vec<u8>)) -> Option<u64> {
    /// The encoding that linkers use: four bytes, signed, counted from where they stand.
    const RELATIVE: u8 = 0x1b;
    let &[1, RELATIVE, _, _, a, b, c, d, ..] = &index[..] else { return None };
    (place.start + 4).checked_add_signed(i32::from_ne_bytes([a, b, c, d]).into())
}
