//! Running a whole program as a process: its thread, its exit status and its last words.

use std::convert::Infallible;
use std::env;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::exit;
use std::sync::OnceLock;

use crate::io::printer;
use crate::io::{Notation, port};
use crate::machine::{
    Cx, Module, NATIVE_STACK, Settings, Site, Stop, Uncaught, on_large_stack, signals,
};
use crate::value::Value;

const USAGE_STATUS: i32 = 2;
pub const UNCAUGHT_STATUS: i32 = 70;

/// How much of each end of a long backtrace is printed.
const INNERMOST_LINES: usize = 20;
const OUTERMOST_LINES: usize = 8;

/// The `main` of a compiled program. `stack_budget` is at most a quarter of [`NATIVE_STACK`].
pub fn run_main(module: &'static Module, notation: Notation, stack_budget: usize) -> ! {
    run_process(NATIVE_STACK, stack_budget, move |settings| {
        let mut cx = Cx::new(settings);
        cx.notation = notation;
        become_the_process(&mut cx);
        let instance = module.load(&mut cx);
        assert_eq!(module.base(), Module::FIRST_BASE, "its code counts on being loaded first");
        let result = cx.run_instance(instance);
        // The process ends with its heap still whole, which is quicker than freeing it.
        exit(conclude(&mut cx, result))
    })
}

/// Makes `cx` that of the process's program, which a signal ends.
pub fn become_the_process(cx: &mut Cx) {
    cx.terminate_on_signals(|cx, uncaught| {
        let _ = std::io::stderr().write_all(uncaught.report(cx).as_bytes());
    });
}

static COMMAND_LINE: OnceLock<Vec<String>> = OnceLock::new();

/// Gives the program another command line than that of the process, which is a test runner's.
pub fn set_command_line(words: &[&str]) {
    COMMAND_LINE.get_or_init(|| words.iter().map(|word| word.to_string()).collect());
}

/// Calls `run` with the settings of this process, on a stack of `stack` bytes, and exits with the
/// status that it gives.
pub fn run_process(stack: usize, stack_budget: usize, run: impl Fn(Settings) -> i32 + Sync) -> ! {
    let own = || env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let arguments = COMMAND_LINE.get_or_init(own).clone();
    let settings = Settings::for_program(arguments).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        exit(USAGE_STATUS)
    });
    let on_thread = |stack: usize| {
        let stack_budget = stack_budget.min(stack / 4);
        let settings = Settings { stack_budget, ..settings.clone() };
        // A panic drops the `Cx`, which flushes the ports.
        exit(catch_unwind(AssertUnwindSafe(|| run(settings))).unwrap_or(UNCAUGHT_STATUS))
    };
    let Err(_) = on_large_stack::<Infallible>(stack, on_thread);
    // A target without threads: the default budget fits any stack.
    exit(run(settings))
}

/// The status of a process whose program has called `exit` with `code`. Unix keeps only its low byte,
/// which must not turn a failure into a success.
pub fn exit_status(code: i32) -> i32 {
    if code != 0 && code % 256 == 0 && !cfg!(windows) { 1 } else { code }
}

/// Flushes a program's output, reports what it did not catch, and gives its exit status. If a signal has
/// asked for its end, the process ends by that signal instead.
pub fn conclude(cx: &mut Cx, result: Result<Value, Stop>) -> i32 {
    signals::acknowledge();
    let status = flush_and_report(cx, result);
    cx.scheduler.inspect(|scheduler| scheduler.conclude(cx));
    signals::received().into_iter().for_each(signals::end_by);
    status
}

fn flush_and_report(cx: &mut Cx, result: Result<Value, Stop>) -> i32 {
    let flushed = port::flush_all(cx).and(port::take_lost_output());
    let report = match (result, flushed) {
        (Err(Stop::Uncaught(uncaught)), _) => uncaught.report(cx),
        (_, Err(error)) => format!("error: {error}\n"),
        (Err(Stop::Exit(code)), _) => return exit_status(code),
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
        self.report_as(cx, "error")
    }

    pub fn report_as(&self, cx: &mut Cx, heading: &str) -> String {
        let mut report = format!("{heading}: {}\n", printer::describe(cx, self.payload));
        if let Some((site, _)) = self.backtrace.first() {
            report += &format!(" --> {}\nbacktrace:\n", site.position);
        }
        backtrace_lines(&self.backtrace).iter().for_each(|line| report += &format!("    {line}\n"));
        if printer::is_out_of_memory(cx, self.payload) {
            report += "help: the environment sets the limit, as in CARGO_SCHEME_HEAP=8G\n";
        }
        report
    }
}

/// A line for each call, but for the middle of a long backtrace.
pub fn backtrace_lines(backtrace: &[(Site, usize)]) -> Vec<String> {
    let mut lines = Vec::from_iter(backtrace.iter().map(|(site, count)| site.repeated(*count)));
    if let left_out @ 2.. = lines.len().saturating_sub(INNERMOST_LINES + OUTERMOST_LINES) {
        lines.drain(INNERMOST_LINES + 1..INNERMOST_LINES + left_out);
        lines[INNERMOST_LINES] = format!("... {left_out} more lines");
    }
    lines
}
