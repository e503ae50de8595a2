//! The worker's process, as the supervisor holds it.

use std::io::{self, BufReader};
use std::process::{self, ChildStdin, Command, Stdio};
use std::sync::mpsc::Sender;
use std::{env, thread};

use serde_json::Value;

use super::Event;
use crate::cli::lsp::{WORKER_VARIABLE, protocol};

/// Dropping it ends the process.
pub struct Child {
    process: process::Child,
    input: ChildStdin,
    /// It comes with each of its events, since those of an earlier one may still be on their way.
    pub number: u64,
}

impl Child {
    pub fn start(number: u64, events: Sender<Event>) -> io::Result<Child> {
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(WORKER_VARIABLE, "1");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) =
            process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        let child = Child { process, input, number };
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            while let Ok(Some(Ok(message))) = protocol::read(&mut output) {
                let _ = events.send(Event::Worker(number, Some(message)));
            }
            let _ = events.send(Event::Worker(number, None));
        })?;
        Ok(child)
    }

    /// If it has died, an event says so.
    pub fn send(&mut self, message: &Value) {
        let _ = protocol::write(&mut self.input, message);
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
