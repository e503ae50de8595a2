//! What all the code of a program must be ready for, because some of it does something rare.

use cargo_scheme_expander::core::Expr;

use super::Prepared;

#[derive(Clone, Copy)]
pub(super) struct Provisions {
    /// A primitive that works on a port may call Scheme: that of a custom port, a record's writer, or
    /// while it waits a signal's handler or another thread.
    pub ports_call_back: bool,
    /// A handler may be called at any poll, and capture its continuation.
    pub has_timer: bool,
    pub has_threads: bool,
}

impl Provisions {
    /// Whether each poll counts a step.
    pub fn counts_steps(self) -> bool {
        self.has_timer || self.has_threads
    }

    pub fn of(units: &[Prepared]) -> Provisions {
        let uses = |name: &str| {
            let mut found = false;
            for (_, value) in units.iter().flat_map(|unit| &unit.code.body) {
                value.walk(&mut |expr| {
                    found |= matches!(expr, Expr::Primitive(it) if it.name == name)
                });
            }
            found
        };
        let has_threads = uses("%park");
        let callers = ["%make-custom-port", "%set-record-printer!", "set-signal-handler!"];
        Provisions {
            ports_call_back: has_threads || callers.into_iter().any(uses),
            has_timer: uses("%set-timer!"),
            has_threads,
        }
    }
}
