//! Pipes that do not wait. Those of `std` do, so a thread works each, and relays its bytes by a channel.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::sync::Weak;
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, TrySendError, sync_channel};
use std::thread;

const CHUNK: usize = 64 << 10;
/// How many chunks may be on their way.
const DEPTH: usize = 16;

/// Our end of a pipe. Where it would wait, it fails with `WouldBlock`.
pub enum PipeEnd {
    Reading { chunks: Receiver<Vec<u8>>, unread: VecDeque<u8> },
    Writing { chunks: SyncSender<Vec<u8>> },
}

pub fn reading_end(mut pipe: PipeReader) -> io::Result<PipeEnd> {
    let (sender, chunks) = sync_channel(DEPTH);
    thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; CHUNK];
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send(buffer[..count].to_vec()).is_ok()
        {}
    })?;
    Ok(PipeEnd::Reading { chunks, unread: VecDeque::new() })
}

pub fn writing_end(mut pipe: PipeWriter) -> io::Result<PipeEnd> {
    let (chunks, receiver) = sync_channel::<Vec<u8>>(DEPTH);
    thread::Builder::new().spawn(move || receiver.iter().try_for_each(|it| pipe.write_all(&it)))?;
    Ok(PipeEnd::Writing { chunks })
}

/// The thread has the pipe, so a port has no descriptor to tell.
pub fn file_of(_: &PipeEnd) -> Weak<File> {
    Weak::new()
}

impl Read for PipeEnd {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let PipeEnd::Reading { chunks, unread } = self else { return Ok(0) };
        if unread.is_empty() {
            match chunks.try_recv() {
                Ok(chunk) => *unread = chunk.into(),
                Err(TryRecvError::Empty) => return Err(ErrorKind::WouldBlock.into()),
                Err(TryRecvError::Disconnected) => {}
            }
        }
        unread.read(bytes)
    }
}

impl Write for PipeEnd {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let PipeEnd::Writing { chunks } = self else { return Err(ErrorKind::BrokenPipe.into()) };
        let count = bytes.len().min(CHUNK);
        match chunks.try_send(bytes[..count].to_vec()) {
            Ok(()) => Ok(count),
            Err(TrySendError::Full(_)) => Err(ErrorKind::WouldBlock.into()),
            Err(TrySendError::Disconnected(_)) => Err(ErrorKind::BrokenPipe.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
