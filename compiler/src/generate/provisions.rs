//! What all the code of a program must be ready for, because some of it does something rare.

use cargo_scheme_expander::core::Expr;

use super::Prepared;

#[derive(Clone, Copy)]
pub(super) struct Provisions {
    /// A primitive that works on a port may call Scheme: that of a custom port, a record's writer, or the
    /// handler of a signal that comes while it waits.
    pub ports_call_back: bool,
    /// Each poll counts a step, for a timer.
    pub counts_steps: bool,
}

impl Provisions {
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
        Provisions {
            ports_call_back: ["%make-custom-port", "%set-record-printer!", "set-signal-handler!"]
                .into_iter()
                .any(uses),
            counts_steps: uses("%set-timer!"),
        }
    }
}
