//! Keeping a test's standard output open.
//!
//! A program ends quietly, with status 0, when the reader of its output goes away, as `head` does. A
//! test that ended so would seem to have passed. So a pipe gets a test's output by way of this command,
//! which drops what nobody reads any more, and the test runs to its end.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};

/// Runs `command` to its end, with this command's standard output and standard error.
pub fn status(mut command: Command) -> io::Result<ExitStatus> {
    let Streams { is_piped, are_joined } = Streams::of_process()?;
    if !is_piped {
        return command.status();
    }
    let (mut reader, writer) = io::pipe()?;
    if are_joined {
        command.stderr(writer.try_clone()?);
    }
    let mut child = command.stdout(writer).spawn()?;
    // It holds the writing end, and the reader waits until that is closed.
    drop(command);
    let relayed = pass_on(&mut reader);
    io::copy(&mut reader, &mut io::sink())?;
    let status = child.wait()?;
    match relayed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(status),
    }
}

/// Runs a program that is a unit test, and keeps back what Rust's test runner says before it.
pub fn status_of_unit_test(mut command: Command) -> io::Result<ExitStatus> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let mut reader = BufReader::new(child.stdout.take().expect("it is piped"));
    // If no one reads any more, the program finds that out in turn.
    let _ = skip_greeting(&mut reader).and_then(|()| pass_on(&mut reader));
    drop(reader);
    child.wait()
}

pub fn skip_greeting(output: &mut impl BufRead) -> io::Result<()> {
    let is_last = |line: &io::Result<String>| !line.as_ref().is_ok_and(|it| it != "running 1 test");
    output.lines().find(is_last).transpose().map(drop)
}

/// Unlike `io::copy`, this holds back no unfinished line.
fn pass_on(reader: &mut impl Read) -> io::Result<()> {
    let (mut stdout, mut buffer) = (io::stdout().lock(), [0; 8192]);
    while let count @ 1.. = reader.read(&mut buffer)? {
        stdout.write_all(&buffer[..count])?;
        stdout.flush()?;
    }
    Ok(())
}

struct Streams {
    /// Standard output has a reader that may go away.
    is_piped: bool,
    /// Standard error is the same, as after `2>&1`, so the order of their lines matters.
    are_joined: bool,
}

impl Streams {
    #[cfg(unix)]
    fn of_process() -> io::Result<Streams> {
        use std::os::fd::{AsFd, BorrowedFd};
        use std::os::unix::fs::{FileTypeExt, MetadataExt};

        let metadata = |fd: BorrowedFd| std::fs::File::from(fd.try_clone_to_owned()?).metadata();
        let (output, errors) = (metadata(io::stdout().as_fd())?, metadata(io::stderr().as_fd())?);
        Ok(Streams {
            is_piped: output.file_type().is_fifo() || output.file_type().is_socket(),
            are_joined: (output.dev(), output.ino()) == (errors.dev(), errors.ino()),
        })
    }

    #[cfg(not(unix))]
    fn of_process() -> io::Result<Streams> {
        Ok(Streams { is_piped: !io::IsTerminal::is_terminal(&io::stdout()), are_joined: false })
    }
}
