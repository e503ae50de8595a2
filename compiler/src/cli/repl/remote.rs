//! A REPL that evaluates in another process, which has compiled code, so that `define-rust` can be called. The expander's
//! `harness/listener.rs` is the other half, and states the protocol.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex};

use cargo_scheme_expander::harness::{INTERRUPT, READY};

use super::Listener;
use crate::cli::package::skip_greeting;

type Output = BufReader<ChildStdout>;

pub struct Remote {
    child: Child,
    /// Ctrl-C writes to it from another thread.
    input: Arc<Mutex<Option<ChildStdin>>>,
    output: Output,
    names: Vec<String>,
    is_at_line_start: bool,
}

impl Remote {
    /// For the listener in a package's crate, which Rust's test runner starts.
    pub fn of_unit_test(command: Command) -> io::Result<Remote> {
        Remote::start(command, skip_greeting)
    }

    pub fn of_executable(command: Command) -> io::Result<Remote> {
        Remote::start(command, |_| Ok(()))
    }

    fn start(
        mut command: Command,
        skip_greeting: fn(&mut Output) -> io::Result<()>,
    ) -> io::Result<Remote> {
        // Ctrl-C must not end it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = Arc::new(Mutex::new(child.stdin.take()));
        let mut output = BufReader::new(child.stdout.take().expect("it is piped"));
        skip_greeting(&mut output)?;
        let mut remote = Remote { child, input, output, names: Vec::new(), is_at_line_start: true };
        remote.pass_on_until_ready().map(|()| remote)
    }

    fn pass_on_until_ready(&mut self) -> io::Result<()> {
        loop {
            let available = self.output.fill_buf()?;
            let mut printed =
                available.split(|&byte| byte == 0).next().unwrap_or_default().to_vec();
            self.output.consume(printed.len());
            // The mark starts with a zero, but so may a program's output.
            if printed.is_empty() && self.output.read_until(b'\n', &mut printed)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let mark = printed.windows(READY.len()).position(|it| it == READY.as_bytes());
            let (printed, rest) = printed.split_at(mark.unwrap_or(printed.len()));
            self.is_at_line_start = printed.last().map_or(self.is_at_line_start, |&it| it == b'\n');
            io::stdout().write_all(printed).and_then(|()| io::stdout().flush())?;
            if let Some(names) = String::from_utf8_lossy(rest).strip_prefix(READY) {
                self.names = names.trim_end().split('\t').map(String::from).collect();
                return Ok(());
            }
        }
    }
}

fn send(input: &Mutex<Option<ChildStdin>>, text: &str) -> io::Result<()> {
    let mut input = input.lock().map_err(|_| io::ErrorKind::BrokenPipe)?;
    input.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(text.as_bytes())
}

impl Listener for Remote {
    fn read_line(&mut self) -> Result<Option<String>, i32> {
        io::stdin().lines().next().transpose().map_err(|_| 1)
    }

    fn evaluate(&mut self, text: &str) -> Result<(), i32> {
        let outcome = send(&self.input, &format!("{}\n{text}", text.len()));
        outcome.and_then(|()| self.pass_on_until_ready()).map_err(|error| {
            if error.kind() != io::ErrorKind::UnexpectedEof {
                let _ = self.child.kill();
            }
            self.child.wait().ok().and_then(|status| status.code()).unwrap_or(1)
        })
    }

    fn end_line(&mut self) {
        if !std::mem::replace(&mut self.is_at_line_start, true) {
            let _ = writeln!(io::stdout());
        }
    }

    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn interrupter(&self) -> Box<dyn Fn() + Send> {
        let input = Arc::clone(&self.input);
        Box::new(move || drop(send(&input, INTERRUPT)))
    }
}

impl Drop for Remote {
    /// It ends when its input does, once it has flushed its ports.
    fn drop(&mut self) {
        drop(self.input.lock().map(|mut input| input.take()));
        let _ = self.child.wait();
    }
}
