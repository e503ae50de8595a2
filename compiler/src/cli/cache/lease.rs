//! Taking turns on a file system that has no locks.
//!
//! The holder makes a file, and keeps changing it. One that stops changing was left by a command that
//! was killed. No clocks are compared, since those of machines that share a directory may differ.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};

use crate::cli::files::if_present;

const RENEWAL: Duration = Duration::from_millis(250);
const EXPIRY: Duration = Duration::from_secs(5);

pub struct Lease {
    stop: Sender<()>,
    renewer: Option<JoinHandle<()>>,
}

impl Lease {
    /// Takes the lease at `path`, unless another command has it.
    pub fn try_take(path: &Path) -> io::Result<Option<Lease>> {
        let holder = format!("{} {:?}\n", std::process::id(), SystemTime::now());
        match File::create_new(path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Ok(None),
            file => file?.write_all(holder.as_bytes())?,
        }
        let (path, (stop, stopped)) = (PathBuf::from(path), mpsc::channel());
        let renewer = thread::Builder::new().spawn(move || {
            // A command that was suspended for long may find that another has taken over.
            let is_held = || fs::read_to_string(&path).is_ok_and(|it| it.starts_with(&holder));
            while stopped.recv_timeout(RENEWAL) == Err(RecvTimeoutError::Timeout) && is_held() {
                let file = File::options().append(true).open(&path);
                let _ = file.and_then(|mut file| file.write_all(b"."));
            }
            if is_held() {
                let _ = fs::remove_file(&path);
            }
        })?;
        Ok(Some(Lease { stop, renewer: Some(renewer) }))
    }

    /// Waits until the lease at `path` is given up or expires, and takes it.
    pub fn take(path: &Path) -> io::Result<Lease> {
        let (mut seen, mut since) = (None, Instant::now());
        loop {
            if let Some(lease) = Lease::try_take(path)? {
                return Ok(lease);
            }
            let content = if_present(fs::read(path))?;
            if content != seen {
                (seen, since) = (content, Instant::now());
            } else if since.elapsed() > EXPIRY {
                if_present(fs::remove_file(path))?;
                continue;
            }
            thread::sleep(RENEWAL / 4);
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        let _ = self.renewer.take().map(JoinHandle::join);
    }
}
