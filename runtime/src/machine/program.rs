//! Running a whole program as a process: its thread, its exit status and its last words.

use std::io::Write;
use std::process::exit;
use std::{env, thread};

use super::{Cx, Module, NATIVE_STACK, Settings, Stop, Uncaught};
use crate::data::condition;
use crate::io::{Notation, port};
use crate::value::Value;

const USAGE_STATUS: i32 = 2;
const UNCAUGHT_STATUS: i32 = 70;

/// The `main` of a compiled program. `stack_budget` is well below [`NATIVE_STACK`].
pub fn run_main(module: &'static Module, notation: Notation, stack_budget: usize) -> ! {
    run_process(NATIVE_STACK, stack_budget, move |settings| {
        let mut cx = Cx::new(settings);
        cx.notation = notation;
        let instance = module.load(&mut cx);
        let result = cx.run_instance(instance);
        // The process ends with its heap still whole, which is quicker than freeing it.
        exit(conclude(&mut cx, result))
    })
}

/// Calls `run` with the settings of this process, on a stack of `stack` bytes, and exits with the
/// status that it gives.
pub fn run_process(
    stack: usize,
    stack_budget: usize,
    run: impl Fn(Settings) -> i32 + Copy + Send + 'static,
) -> ! {
    let arguments = env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let settings = Settings::for_program(arguments).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        exit(USAGE_STATUS)
    });
    let roomy = Settings { stack_budget, ..settings.clone() };
    match thread::Builder::new().stack_size(stack).spawn(move || run(roomy)) {
        Ok(thread) => exit(thread.join().unwrap_or(UNCAUGHT_STATUS)),
        // A target without threads: the default budget fits any stack.
        Err(_) => exit(run(settings)),
    }
}

/// Flushes a program's output, reports what it did not catch, and gives its exit status.
pub fn conclude(cx: &mut Cx, result: Result<Value, Stop>) -> i32 {
    let flushed = port::flush_all(cx);
    let report = match (result, flushed) {
        (Err(Stop::Uncaught(uncaught)), _) => uncaught.report(cx),
        (_, Err(error)) => format!("error: cannot write the program's output: {error}\n"),
        (Err(Stop::Exit(status)), _) => return status,
        (Ok(_), _) => return 0,
        (Err(Stop::Asked(_) | Stop::Escaped), _) => {
            "error: nothing here can evaluate code\n".into()
        }
    };
    // If standard error is gone too, the status is all that is left to say.
    let _ = std::io::stderr().write_all(report.as_bytes());
    UNCAUGHT_STATUS
}

impl Uncaught {
    pub fn report(&self, cx: &mut Cx) -> String {
        let mut report = format!("error: {}\n", condition::describe(cx, self.payload));
        if let Some((site, _)) = self.backtrace.first() {
            report += &format!(" --> {}\nbacktrace:\n", site.position);
        }
        for (site, count) in &self.backtrace {
            report += &format!("    {}\n", site.repeated(*count));
        }
        report
    }
}
