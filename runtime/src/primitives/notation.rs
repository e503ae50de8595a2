//! What a program can set of how data is read and written.

use crate::io::Notation;

use crate::io::reader::Switches;
use crate::machine::{Cx, Outcome};
use crate::value::{Argument, Value};

impl Argument for Notation {
    const EXPECTED: &'static str = "the name of a dialect";

    fn accept(value: Value) -> Option<Notation> {
        match value.as_symbol()?.name() {
            "chez" => Some(Notation::Chez),
            name => Notation::of_dialect(name),
        }
    }
}

fn set_notation(cx: &mut Cx, notation: Notation) -> Option<()> {
    cx.notation = notation;
    Some(())
}

fn read_switches_parameter(cx: &mut Cx) -> Outcome {
    Some(Switches::parameter(cx))
}

primitives! {
    checked {
        "%read-switches" => read_switches_parameter(): Allocates;
        "%set-notation!" => set_notation(notation): Writes;

    }
}
