//! Running the program as a child. Unlike a plain `run`, the command must outlive it, however it ends.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cli::error::{Error, Result};

/// Runs `command`, which starts the `executable` of `file`. A signal that ends it gives the status that a
/// shell would report.
pub fn status(command: &mut Command, executable: &Path, file: &Path) -> Result<i32> {
    let program = PathBuf::from(command.get_program());
    let name = if program == executable { file } else { &program };
    wait_for(command, name).map_err(Error::cannot("run", name))
}

/// The signals that ask this process to end are passed on.
#[cfg(unix)]
fn wait_for(command: &mut Command, name: &Path) -> io::Result<i32> {
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::{Pid, getpgrp, tcgetpgrp};
    use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    let mut child = command.arg0(name).spawn()?;
    // Only now, so that the child inherits any signal that is ignored, as under `nohup`.
    let mut signals = Signals::new([SIGCHLD, SIGHUP, SIGINT, SIGTERM])?;
    let is_in_foreground =
        || std::fs::File::open("/dev/tty").is_ok_and(|it| tcgetpgrp(it) == Ok(getpgrp()));
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status.code().or(status.signal().map(|it| 128 + it)).unwrap_or(1));
        }
        // Ctrl-C has reached the child too.
        let is_for_child = |&it: &i32| it != SIGCHLD && !(it == SIGINT && is_in_foreground());
        for signal in signals.wait().filter(is_for_child) {
            let _ = kill(Pid::from_raw(child.id().cast_signed()), Signal::try_from(signal).ok());
        }
    }
}

#[cfg(not(unix))]
fn wait_for(command: &mut Command, _: &Path) -> io::Result<i32> {
    Ok(command.status()?.code().unwrap_or(1))
}
