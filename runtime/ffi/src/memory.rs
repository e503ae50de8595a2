//! What C owns: its heap, and the shared objects that hold its functions.

use std::ptr::with_exposed_provenance_mut;

pub use self::system::{allocate, find_entry, free, open_shared_object};
use super::{Address, CType};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::Value;

/// No system maps its first page, so this catches a null pointer and its fields.
const FIRST_ADDRESS: usize = 4096;

/// Where the value is, and where its bytes stand in a word.
fn locate(
    cx: &mut Cx,
    c_type: CType,
    base: Address,
    offset: i64,
) -> Option<(*mut u8, std::ops::Range<usize>)> {
    let address = base.0.wrapping_add_signed(offset as isize);
    let Some(size) = c_type.size() else {
        return cx.fail("memory cannot hold this foreign type", &[]);
    };
    if address < FIRST_ADDRESS {
        return cx.wrong_type("an address that is not null", Value::fixnum(address as i64));
    }
    Some((
        with_exposed_provenance_mut(address),
        if cfg!(target_endian = "big") { 8 - size..8 } else { 0..size },
    ))
}

pub fn load(cx: &mut Cx, c_type: CType, base: Address, offset: i64) -> Outcome {
    let ((address, part), mut bytes) = (locate(cx, c_type, base, offset)?, [0; 8]);
    // SAFETY: by the program's promise, the memory can be read. A type with a size is no pointer.
    unsafe {
        address.copy_to_nonoverlapping(bytes[part.clone()].as_mut_ptr(), part.len());
        Some(c_type.decode(cx, u64::from_ne_bytes(bytes)))
    }
}

pub fn store(cx: &mut Cx, c_type: CType, base: Address, offset: i64, value: Value) -> Option<()> {
    let (address, part) = locate(cx, c_type, base, offset)?;
    let word =
        c_type.encode(value, &mut Vec::new()).map_or_else(|it| cx.wrong_type(it, value), Some)?;
    // SAFETY: by the program's promise, the memory can be written.
    unsafe {
        address.copy_from_nonoverlapping(word.to_ne_bytes()[part.clone()].as_ptr(), part.len())
    };
    Some(())
}

#[cfg(unix)]
mod system {
    use std::ffi::{CStr, CString};
    use std::ptr::with_exposed_provenance_mut;

    use super::Address;

    fn address(pointer: *mut libc::c_void) -> Option<Address> {
        (!pointer.is_null()).then(|| Address(pointer.expose_provenance()))
    }

    pub fn allocate(size: usize) -> Option<Address> {
        // SAFETY: the call has no preconditions.
        address(unsafe { libc::malloc(size) })
    }

    pub fn free(block: Address) {
        // SAFETY: by the program's promise, `malloc` gave it.
        unsafe { libc::free(with_exposed_provenance_mut(block.0)) }
    }

    /// Its handle, or the system's reason. With no `name`, it is the process itself.
    pub fn open_shared_object(name: Option<String>) -> Result<Address, String> {
        let name = name.map(CString::new).transpose().map_err(|error| error.to_string())?;
        // SAFETY: the name is null or a C string, and so is the error. The object's initialisers are the
        // program's affair.
        unsafe {
            let handle = libc::dlopen(
                name.as_deref().map_or(std::ptr::null(), CStr::as_ptr),
                libc::RTLD_NOW,
            );
            address(handle).ok_or_else(|| {
                let reason = libc::dlerror().as_ref().map(|start| CStr::from_ptr(start));
                reason.unwrap_or_default().to_string_lossy().into_owned()
            })
        }
    }

    pub fn find_entry(handle: Address, name: String) -> Option<Address> {
        let name = CString::new(name).ok()?;
        // SAFETY: `open_shared_object` gave the handle, and nothing closes it.
        address(unsafe { libc::dlsym(with_exposed_provenance_mut(handle.0), name.as_ptr()) })
    }
}

#[cfg(not(unix))]
mod system {
    use super::Address;

    pub fn allocate(_: usize) -> Option<Address> {
        None
    }

    pub fn free(_: Address) {}

    pub fn open_shared_object(_: Option<String>) -> Result<Address, String> {
        Err("this target has no shared objects".into())
    }

    pub fn find_entry(_: Address, _: String) -> Option<Address> {
        None
    }
}
