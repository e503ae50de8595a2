//! Running a whole program as a process: its thread, its exit status and its last words.

use std::io::Write;
use std::process::exit;
use std::{env, thread};

use super::{Cx, Module, NATIVE_STACK, Settings, Stop, Uncaught};
use crate::data::condition;
use crate::io::port;
use crate::value::Value;

const USAGE_STATUS: i32 = 2;
const UNCAUGHT_STATUS: i32 = 70;

/// The `main` of a compiled program. `stack_budget` is well below [`NATIVE_STACK`].
pub fn run_main(module: &'static Module, stack_budget: usize) -> ! {
    let arguments = env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let settings = Settings::for_program(arguments).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        exit(USAGE_STATUS)
    });
    let run = |settings| -> ! {
        let mut cx = Cx::new(settings);
        let mut bodies = Vec::new();
        module.load(&mut cx, &mut bodies);
        exit(run_to_end(&mut cx, &bodies))
    };
    let roomy = Settings { stack_budget, ..settings.clone() };
    match thread::Builder::new().stack_size(NATIVE_STACK).spawn(move || run(roomy)) {
        // The thread ends the process, unless it panics.
        Ok(thread) => exit(thread.join().unwrap_or(UNCAUGHT_STATUS)),
        // A target without threads: the default budget fits any stack.
        Err(_) => run(settings),
    }
}

/// Runs the bodies of a program's modules, flushes its output, reports what it did not catch, and
/// gives its exit status.
pub fn run_to_end(cx: &mut Cx, bodies: &[Value]) -> i32 {
    let result = cx.run_all(bodies);
    let flushed = port::flush_all(cx);
    let report = match (result, flushed) {
        (Err(Stop::Uncaught(uncaught)), _) => uncaught.report(cx),
        (_, Err(error)) => format!("error: cannot write the program's output: {error}\n"),
        (Err(Stop::Exit(status)), _) => return status,
        (Ok(_), _) => return 0,
    };
    // If standard error is gone too, the status is all that is left to say.
    let _ = std::io::stderr().write_all(report.as_bytes());
    UNCAUGHT_STATUS
}

impl Uncaught {
    fn report(&self, cx: &mut Cx) -> String {
        let mut report = format!("error: {}\n", condition::describe(cx, self.payload));
        if let Some((site, _)) = self.backtrace.first() {
            report += &format!(" --> {}\nbacktrace:\n", site.position);
        }
        for (site, count) in &self.backtrace {
            let repeats = if *count > 1 { format!(" ({count} times)") } else { String::new() };
            report += &format!("    {site}{repeats}\n");
        }
        report
    }
}
