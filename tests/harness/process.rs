//! Runs one process to its end, or to a time limit.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

/// The streams are files, so the child never waits for us to drain or fill a pipe.
pub fn finish(command: &mut Command, input: &str, limit: Duration) -> io::Result<Finished> {
    let scratch_file = || tempfile::tempfile_in(env!("CARGO_TARGET_TMPDIR"));
    let (mut stdin, stdout, stderr) = (scratch_file()?, scratch_file()?, scratch_file()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;

    let deadline = Instant::now() + limit;
    let mut child =
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Finished { status, stdout: contents(stdout)?, stderr: contents(stderr)? });
        }
        if Instant::now() > deadline {
            child.kill()?;
            child.wait()?;
            return Err(io::Error::other(format!("still running after {limit:?}")));
        }
        thread::sleep(Duration::from_millis(5));
    }
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
