//! Pipes and sockets never wait by themselves. An operation is tried, and if it would block, the one
//! wait is `waiting::until_ready`.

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
    let start = buffer.len();
    buffer.resize(start + most.min(CHUNK), 0);
    let result = read(&mut buffer[start..]);
    buffer.truncate(start + result.as_ref().map_or(0, |&count| count));
    result
}
