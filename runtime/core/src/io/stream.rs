//! Files and standard input as sources of bytes, and files as sinks.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::input::Source;
use super::output::{Buffering, Sink};
use super::parking::{self, Backlog};
use super::port::Direction;
use super::waiting::{self, Watch};

const CHUNK: usize = 32 << 10;

#[derive(Clone)]
enum Handle {
    StandardInput,
    File(Arc<File>),
}

impl Handle {
    fn fill(&self, buffer: &mut Vec<u8>, most: usize) -> io::Result<()> {
        let start = buffer.len();
        buffer.resize(start + most, 0);
        let result = waiting::persistently(|| match self {
            Handle::StandardInput => io::stdin().read(&mut buffer[start..]),
            Handle::File(file) => (&**file).read(&mut buffer[start..]),
        });
        buffer.truncate(start + result.as_ref().map_or(0, |&count| count));
        result.map(drop)
    }

    fn seek(&self, to: SeekFrom) -> io::Result<u64> {
        match self {
            Handle::StandardInput => Err(ErrorKind::Unsupported.into()),
            Handle::File(file) => (&**file).seek(to),
        }
    }

    fn watch(&self) -> Watch {
        match self {
            Handle::StandardInput => Watch::new(&io::stdin(), Direction::In),
            Handle::File(file) => Watch::new(file, Direction::In),
        }
    }

    fn may_wait(&self) -> bool {
        match self {
            Handle::StandardInput => true,
            Handle::File(file) => !file.metadata().is_ok_and(|metadata| metadata.is_file()),
        }
    }
}

/// No portable call tells whether a read would wait. So, when asked, a stream lets a thread try.
enum ReadAhead {
    Running(Arc<Delivery>),
    Done(io::Result<Vec<u8>>),
}

/// Where the thread leaves what it has read. A channel would add 20 kB to every program.
#[derive(Default)]
struct Delivery {
    result: Mutex<Option<io::Result<Vec<u8>>>>,
    is_made: Condvar,
}

impl Delivery {
    fn make(&self, result: io::Result<Vec<u8>>) {
        *self.result.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        self.is_made.notify_one();
    }

    fn take_within(&self, patience: Duration) -> Option<io::Result<Vec<u8>>> {
        let result = self.result.lock().ok()?;
        self.is_made.wait_timeout_while(result, patience, |it| it.is_none()).ok()?.0.take()
    }

    /// No signal wakes a thread that waits on a `Condvar`, so this looks for one now and then.
    fn take(&self) -> io::Result<io::Result<Vec<u8>>> {
        let take = || self.take_within(Duration::from_millis(100));
        waiting::persistently(|| take().ok_or(ErrorKind::Interrupted.into()))
    }
}

pub struct Stream {
    handle: Handle,
    /// How many bytes it asks for at once.
    chunk: usize,
    read_ahead: Option<ReadAhead>,
    /// Runs before anything that may wait.
    prompt: Box<dyn Fn()>,
}

impl Stream {
    pub fn file(file: Arc<File>, buffering: Buffering) -> Stream {
        let chunk = if buffering == Buffering::None { 1 } else { CHUNK };
        Stream { handle: Handle::File(file), chunk, read_ahead: None, prompt: Box::new(|| {}) }
    }

    pub fn standard_input(prompt: Box<dyn Fn()>) -> Stream {
        Stream { handle: Handle::StandardInput, chunk: CHUNK, read_ahead: None, prompt }
    }

    /// Fails, to park the thread, unless there is something to read.
    fn park_until_ready(&mut self) -> io::Result<()> {
        let watch = self.handle.watch();
        match watch.is_ready().filter(|_| self.read_ahead.is_none()) {
            Some(false) => return Err(parking::request(&[watch], None)),
            None if !self.is_ready() => return Err(parking::request_a_moment()),
            _ => parking::stir(watch),
        }
        Ok(())
    }

    fn start_reading_ahead(&self) -> Option<ReadAhead> {
        let delivery = Arc::<Delivery>::default();
        let (handle, chunk, shared) = (self.handle.clone(), self.chunk, Arc::clone(&delivery));
        let read = move || {
            let mut bytes = Vec::new();
            shared.make(handle.fill(&mut bytes, chunk).map(|()| bytes));
        };
        thread::Builder::new().spawn(read).ok().map(|_| ReadAhead::Running(delivery))
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        parking::stir(self.handle.watch());
    }
}

impl Source for Stream {
    fn fill(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        (self.prompt)();
        if parking::is_on() {
            self.park_until_ready()?;
        }
        if let Some(ReadAhead::Running(delivery)) = &self.read_ahead {
            self.read_ahead = Some(ReadAhead::Done(delivery.take()?));
        }
        match self.read_ahead.take() {
            Some(ReadAhead::Done(result)) => result.map(|bytes| buffer.extend(bytes)),
            _ => self.handle.fill(buffer, self.chunk),
        }
    }

    fn is_ready(&mut self) -> bool {
        /// Time enough for a new thread to fetch bytes that are there already.
        const GRACE: Duration = Duration::from_millis(20);

        (self.prompt)();
        let mut patience = Duration::ZERO;
        if self.read_ahead.is_none() && self.handle.may_wait() {
            (self.read_ahead, patience) = (self.start_reading_ahead(), GRACE);
        }
        if let Some(ReadAhead::Running(delivery)) = &self.read_ahead {
            let Some(result) = delivery.take_within(patience) else { return false };
            self.read_ahead = Some(ReadAhead::Done(result));
        }
        true
    }

    fn footprint(&self) -> usize {
        CHUNK
    }

    fn position(&mut self, unread: usize) -> io::Result<u64> {
        Ok(self.handle.seek(SeekFrom::Current(0))?.saturating_sub(unread as u64))
    }

    fn seek(&mut self, position: u64) -> io::Result<()> {
        self.handle.seek(SeekFrom::Start(position)).map(|_| self.read_ahead = None)
    }
}

/// An input/output port shares the file, and so its position, with a [`Stream`].
impl Sink for Arc<File> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        waiting::write_all(&**self, bytes)
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        (&**self).seek(to)
    }
}

/// A file that is a pipe or a device, and so may keep its writer waiting.
pub struct Pipe {
    file: Arc<File>,
    backlog: Backlog,
}

impl Pipe {
    pub fn new(file: Arc<File>) -> Pipe {
        Pipe { file, backlog: Backlog::default() }
    }
}

impl Sink for Pipe {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = &*self.file;
        let write_some = |bytes: &[u8]| waiting::write_some(file, bytes);
        self.backlog.send(bytes, write_some, |bytes| waiting::write_all(file, bytes))
    }

    fn has_backlog(&self) -> bool {
        !self.backlog.is_empty()
    }

    fn await_room(&mut self) -> io::Result<()> {
        waiting::until_ready(&[Watch::new(&self.file, Direction::Out)])
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        Sink::seek(&mut self.file, to)
    }
}
