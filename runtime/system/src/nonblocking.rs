//! Pipes and sockets never wait by themselves. An operation is tried, and if it would block, the one
//! wait is `waiting::until_ready`.

use std::cell::RefCell;
use std::io::{self, ErrorKind};

use cargo_scheme_core::io::waiting::{self, Watch};

/// The most that is read at once. A pipe holds no more, and no datagram is longer.
pub const CHUNK: usize = 64 << 10;

/// The result of an operation, or `None` if it would have had to wait.
pub fn unless_blocked<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(None)
        }
        result => result.map(Some),
    }
}

/// Tries `operation` until it does not block, or a signal comes.
pub fn when_ready<T>(watch: Watch, mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match unless_blocked(operation())? {
            Some(result) => return Ok(result),
            None => waiting::until_ready(&[watch])?,
        }
    }
}

/// Has `read` add up to `most` bytes to `buffer`, and gives their count.
pub fn append(
    buffer: &mut Vec<u8>,
    most: usize,
    read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
) -> io::Result<usize> {
    // So a thousand idle connections do not each hold the room for a chunk.
    thread_local!(static ROOM: RefCell<Vec<u8>> = RefCell::new(vec![0; CHUNK]));
    ROOM.with_borrow_mut(|room| {
        read(&mut room[..most.min(CHUNK)]).inspect(|&count| buffer.extend(&room[..count]))
    })
}
