//! What a program can set of how data is read and written.

use cargo_scheme_core::io::Notation;

use crate::reader::Switches;
use cargo_scheme_core::machine::{Cx, Outcome};

fn set_notation(cx: &mut Cx, notation: Notation) -> Option<()> {
    cx.notation = notation;
    Some(())
}

fn read_switches_parameter(cx: &mut Cx) -> Outcome {
    Some(Switches::parameter(cx))
}

cargo_scheme_core::primitives! {
    checked {
        "%read-switches" => read_switches_parameter(): Allocates;
        "%set-notation!" => set_notation(notation): Writes;

    }
}
