//! The loop's own commands. They start with a comma, which no form can at a top level.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::platform;
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::Text;

use super::{Printed, Repl, Reply};
use crate::diagnostic::{Diagnostic, Result, nearest};

struct Command {
    name: &'static str,
    action: Action,
    purpose: &'static str,
}

/// By what follows the name.
enum Action {
    Plain(fn(&mut Repl) -> Result<Reply>),
    /// The rest of the line, and what the help calls that.
    OnText(&'static str, fn(&mut Repl, &str) -> Result<Reply>),
    OnForms(fn(&mut Repl, &[Syntax]) -> Result<Reply>),
}

/// No two start with the same letter, so that is enough to name one.
const COMMANDS: [Command; 8] = [
    Command {
        name: "apropos",
        action: Action::OnText("TEXT", Repl::apropos),
        purpose: "List the names that hold TEXT, and the library of each that is not bound",
    },
    Command {
        name: "backtrace",
        action: Action::Plain(Repl::backtrace),
        purpose: "Show all the calls that were under way at the last error",
    },
    Command {
        name: "expand",
        action: Action::OnForms(Repl::expand),
        purpose: "Show FORM with its macros expanded",
    },
    Command { name: "help", action: Action::Plain(Repl::help), purpose: "List these commands" },
    Command {
        name: "quit",
        action: Action::Plain(|_| Ok(Reply::Exit(0))),
        purpose: "End the loop",
    },
    Command {
        name: "reload",
        action: Action::Plain(Repl::reload),
        purpose: "Load again the libraries whose files have changed",
    },
    Command {
        name: "time",
        action: Action::OnForms(Repl::time),
        purpose: "Evaluate FORM, and say what that took",
    },
    Command {
        name: "use",
        action: Action::OnText("FILE", |repl, file| repl.use_file(file.as_ref())),
        purpose: "Import the library in FILE, or what the program in FILE imports",
    },
];

impl Command {
    fn named(word: &str) -> Result<&'static Command> {
        let found = COMMANDS.iter().find(|it| !word.is_empty() && it.name.starts_with(word));
        found.ok_or_else(|| {
            let help = match nearest(word, COMMANDS.iter().map(|it| it.name), |name| name) {
                Some(meant) => format!("did you mean `,{meant}`?"),
                None => "`,help` lists them".into(),
            };
            Diagnostic::new(format!("there is no command `,{word}`"), None).help(help)
        })
    }

    fn usage(&self) -> String {
        match self.action {
            Action::Plain(_) => format!(",{}", self.name),
            Action::OnText(operand, _) => format!(",{} {operand}", self.name),
            Action::OnForms(_) => format!(",{} FORM", self.name),
        }
    }
}

impl Repl {
    /// `text` starts with a comma, but for white space.
    pub(super) fn obey(&mut self, text: &str) -> Result<Reply> {
        let line = text.trim().strip_prefix(',').unwrap_or_default();
        let is_in_name = |c: char| !c.is_whitespace() && !"([\"'`".contains(c);
        let (word, rest) = line.split_at(line.find(|c| !is_in_name(c)).unwrap_or(line.len()));
        let command = Command::named(word)?;
        let misuse = || Diagnostic::new(format!("expected `{}`", command.usage()), None);
        match (&command.action, rest.trim()) {
            (Action::Plain(act), "") => act(self),
            (Action::Plain(_), _) | (_, "") => Err(misuse()),
            (Action::OnText(_, act), operand) => act(self, operand.trim_matches('"')),
            // The command itself reads as one form, and the others keep their columns.
            (Action::OnForms(act), _) => match self.read(text)?.forms.split_first() {
                Some((_, forms)) if !forms.is_empty() => act(self, forms),
                _ => Err(misuse()),
            },
        }
    }

    /// Writes lines where the results go.
    pub(super) fn print(&mut self, lines: &str) -> Result<Reply> {
        let text = Text::from_str(self.evaluator.cx(), lines).value();
        let outcome = self.support("print-text", text)?;
        Ok(self.reply_to(outcome))
    }

    fn help(&mut self) -> Result<Reply> {
        let line = |it: &Command| format!("{:<15}{}\n", it.usage(), it.purpose);
        self.print(&String::from_iter(COMMANDS.iter().map(line)))
    }

    fn apropos(&mut self, text: &str) -> Result<Reply> {
        let wanted = text.to_lowercase();
        let holds = |name: &str| name.to_lowercase().contains(&wanted);
        let notation = self.evaluator.cx().notation;
        let exports = self.evaluator.session.find_exports(|it: Name| holds(it.as_str()), notation);
        let mut found = BTreeMap::from_iter(exports.iter().map(|it| (it.0.as_str(), &**it.1)));
        found.extend(self.names().into_iter().filter(|name| holds(name)).map(|name| (name, "")));
        let Some(width) = found.keys().map(|name| name.chars().count()).max() else {
            return self.print(&format!("no name holds `{text}`\n"));
        };
        let line =
            |(name, library)| format!("{name:width$}  {library}").trim_end().to_owned() + "\n";
        self.print(&String::from_iter(found.into_iter().map(line)))
    }

    fn backtrace(&mut self) -> Result<Reply> {
        let lines = self.backtrace.iter().map(|(site, count)| site.repeated(*count) + "\n");
        let lines = String::from_iter(lines);
        self.print(if lines.is_empty() { "there is no backtrace\n" } else { &lines })
    }

    fn expand(&mut self, forms: &[Syntax]) -> Result<Reply> {
        let text = |form| self.evaluator.answerer().aside(|it| it.expansion_text(form));
        let text = forms.iter().map(text).collect::<Result<String>>()?;
        self.print(&text)
    }

    fn time(&mut self, forms: &[Syntax]) -> Result<Reply> {
        let before = Meters::read(self.evaluator.cx());
        match self.evaluate_each(forms, Printed::All)? {
            Reply::Done => {
                let report = Meters::read(self.evaluator.cx()).report_since(&before);
                self.print(&report)
            }
            failure => Ok(failure),
        }
    }
}

/// What has been spent up to some moment.
struct Meters {
    clock: Instant,
    processor: Duration,
    collections: usize,
    collecting: Duration,
}

impl Meters {
    fn read(cx: &Cx) -> Meters {
        Meters {
            clock: Instant::now(),
            processor: platform::process_time(),
            collections: cx.heap.collections(),
            collecting: cx.heap.costs.cpu_time,
        }
    }

    fn report_since(&self, start: &Meters) -> String {
        let count = self.collections - start.collections;
        format!(
            "; {:.3} s, {:.3} s of processor time, {:.3} s of that in {count} collection{}\n",
            (self.clock - start.clock).as_secs_f64(),
            self.processor.saturating_sub(start.processor).as_secs_f64(),
            (self.collecting - start.collecting).as_secs_f64(),
            if count == 1 { "" } else { "s" },
        )
    }
}
