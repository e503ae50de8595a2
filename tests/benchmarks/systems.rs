//! How each Scheme builds and runs a program.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::Bench;
use crate::measure::{Job, is_on_path};

/// The libraries in `programs/`, each after those that it imports.
const LIBRARIES: [(&str, &[&str]); 2] =
    [("workload", &["common"]), ("town", &["grid", "queue", "routes"])];

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Ours(Mode),
    Peer(Peer),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Release,
    Default,
    Interpret,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    Chez,
    Gambit,
    Racket,
    Guile,
    Chicken,
    /// Chez Scheme's interpreter.
    Petite,
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            System::Ours(Mode::Release) => "release",
            System::Ours(Mode::Default) => "default",
            System::Ours(Mode::Interpret) => "interpret",
            System::Peer(peer) => peer.name(),
        }
    }

    /// Builds a program in a directory of the system's own. The job takes its arguments.
    pub fn build(self, bench: &Bench, source: &Path) -> io::Result<Job> {
        let directory = bench.directory(self.name())?;
        fs::copy(source, directory.join("main.sps"))?;
        for (folder, names) in LIBRARIES {
            fs::create_dir(directory.join(folder))?;
            for file in names.iter().map(|name| format!("{folder}/{name}.sls")) {
                fs::copy(bench.sources.join("programs").join(&file), directory.join(&file))?;
            }
        }
        fs::copy(bench.sources.join("idioms/timing.sls"), directory.join("timing.sls"))?;
        let job = match self {
            System::Ours(mode) => mode.build(bench, &directory)?,
            System::Peer(peer) => peer.build(&bench.sources.join("peers"), &directory)?,
        };
        Ok(job.limited())
    }
}

impl Bench {
    /// `cargo scheme` with these arguments, and a cache that lasts from run to run.
    pub fn cargo_scheme(&self, directory: &Path, arguments: &[&str]) -> Job {
        Job::new(directory, &self.compiler)
            .args(arguments)
            .env("CARGO_SCHEME_CACHE", self.scratch.join("cache"))
    }
}

impl Mode {
    fn build(self, bench: &Bench, directory: &Path) -> io::Result<Job> {
        if self == Mode::Interpret {
            return Ok(bench.cargo_scheme(directory, &["run", "--interpret", "main.sps", "--"]));
        }
        bench.cargo_scheme(directory, &["build", "main.sps"]).args(self.flag()).run()?;
        Ok(Job::new(directory, executable(directory, "main")))
    }

    pub fn flag(self) -> Option<&'static str> {
        (self == Mode::Release).then_some("--release")
    }
}

impl Peer {
    pub const COMPILERS: [Peer; 5] =
        [Peer::Chez, Peer::Gambit, Peer::Racket, Peer::Guile, Peer::Chicken];

    pub fn name(self) -> &'static str {
        match self {
            Peer::Chez => "chez",
            Peer::Gambit => "gambit",
            Peer::Racket => "racket",
            Peer::Guile => "guile",
            Peer::Chicken => "chicken",
            Peer::Petite => "petite",
        }
    }

    /// Its command, by the first of the names that systems give it.
    pub fn command(self) -> Option<&'static str> {
        let names: &[_] = match self {
            Peer::Chez => &["chezscheme", "chez"],
            Peer::Gambit => &["gambitc", "gsc"],
            Peer::Racket => &["racket"],
            Peer::Guile => &["guile-3.0", "guile"],
            Peer::Chicken => &["chicken-csc", "csc"],
            Peer::Petite => &["petite"],
        };
        names.iter().copied().find(|name| is_on_path(name))
    }

    pub fn is_installed(self) -> bool {
        self.command().is_some()
    }

    /// Every peer optimises as far as it can with its checks on.
    fn build(self, preludes: &Path, directory: &Path) -> io::Result<Job> {
        let command = self.command().ok_or(io::ErrorKind::NotFound)?;
        let job = |arguments: &[&str]| Job::new(directory, command).args(arguments);
        let prepare = |arguments: &[&str]| job(arguments).limited().run();
        match self {
            Peer::Chez | Peer::Petite => {
                fs::create_dir(directory.join("srfi"))?;
                fs::copy(preludes.join("chez.sls"), directory.join("srfi/:39.sls"))?;
                if self == Peer::Petite {
                    return Ok(job(&["--optimize-level", "2", "--program", "main.sps"]));
                }
                let script = r#"(compile-imported-libraries #t) (compile-program "main.sps")"#;
                fs::write(directory.join("build.ss"), script)?;
                prepare(&["--optimize-level", "2", "--script", "build.ss"])?;
                Ok(job(&["--program", "main.so"]))
            }
            Peer::Racket => {
                prepare(&["-S", ".", "-l-", "raco", "make", "main.sps"])?;
                Ok(job(&["-S", ".", "-u", "main.sps"]))
            }
            Peer::Guile => {
                let job = job(&["--r6rs", "-L", ".", "main.sps"])
                    .env("XDG_CACHE_HOME", directory.join("cache"));
                // Guile compiles a program the first time that it runs it.
                job.clone().args(["1"]).limited().run()?;
                Ok(job)
            }
            Peer::Gambit | Peer::Chicken => {
                fs::write(directory.join("main.scm"), self.as_one_file(preludes, directory)?)?;
                prepare(match self {
                    Peer::Gambit => &["-:d-", "-exe", "-o", "main", "main.scm"],
                    _ => &["-O3", "-block", "-o", "main", "main.scm"],
                })?;
                // Deep recursion would have CHICKEN take all the machine's memory.
                let limit = (self == Peer::Chicken).then_some("-:hm4000m");
                Ok(Job::new(directory, executable(directory, "main")).args(limit))
            }
        }
    }

    /// For a Scheme without R6RS: its preludes, the libraries that the program names, and it.
    fn as_one_file(self, preludes: &Path, directory: &Path) -> io::Result<String> {
        let program = fs::read_to_string(directory.join("main.sps"))?;
        let mut text = fs::read_to_string(preludes.join(format!("{}.scm", self.name())))?;
        text += &fs::read_to_string(preludes.join("r6rs.scm"))?;
        for (folder, names) in LIBRARIES {
            if program.contains(&format!("({folder} ")) {
                for name in names {
                    text += &fs::read_to_string(directory.join(format!("{folder}/{name}.sls")))?;
                }
            }
        }
        Ok((text + &program).replace("#!r6rs", "").replace("(import (rnrs)", "(r6rs-import (rnrs)"))
    }
}

pub fn executable(directory: &Path, name: &str) -> PathBuf {
    directory.join(name).with_extension(std::env::consts::EXE_EXTENSION)
}
