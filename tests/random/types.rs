//! What an expression gives and what it may do. Types keep programs from failing by accident and
//! from looping; effects keep them from depending on the order of operands.

pub type Type = &'static str;

/// Each type, with the one that includes it.
const TYPES: &[(Type, Type)] = &[
    ("index", "fix"), // 0 to 3
    ("fix", "int"),
    ("int", "num"),
    ("nan", "edge"),
    ("edge", "flo"), // a NaN, an infinity or a zero
    ("flo", "num"),
    ("num", "any"), // real
    ("bool", "any"),
    ("char", "any"),
    ("sym", "any"),
    ("str", "any"),  // never changed
    ("list", "any"), // of `int`, never changed
    ("cell", "pair"),
    ("pair", "any"),   // only changed as a `cell`
    ("vector", "any"), // four of `any`
    ("point", "any"),
    ("circle", "any"),
    ("any", "one"),
    ("floats", "one"), // a vector of four `flo`
    ("buffer", "one"), // a string of four characters
    ("fn", "one"),     // from `num` to `num`
    ("thunk", "one"),  // gives `any`
    ("do", "one"),     // an unspecified value
    ("two", "many"),   // an `int` and a `flo`
];

/// The types whose objects can change, so that making one is not inert.
pub const MUTABLE: &[Type] = &["cell", "vector", "point", "circle", "floats", "buffer"];

/// The types of variables, the likelier ones several times.
pub const DATA: &[Type] = &[
    "int", "int", "int", "int", "fix", "fix", "flo", "flo", "flo", "flo", "num", "num", "num",
    "any", "any", "any", "any", "any", "bool", "char", "str", "list", "list", "cell", "vector",
    "point", "circle", "floats", "buffer", "edge",
];

/// Two more types stand for a definition, and for forms at the top level of a script.
pub fn is_expression(wanted: Type) -> bool {
    !["define", "script"].contains(&wanted)
}

pub fn includes(wide: Type, narrow: Type) -> bool {
    let parent = || TYPES.iter().find(|row| row.0 == narrow);
    wide == narrow || parent().is_some_and(|row| includes(wide, row.1))
}

/// Each allows what those before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Gives the same whenever and however often it runs.
    Inert,
    /// Reads or makes something that can change.
    Reads,
    /// Changes something, or prints.
    Writes,
    /// Raises, or leaves or returns again through a continuation.
    Jumps,
}

impl Effect {
    pub fn named(name: &str) -> Option<Effect> {
        match name {
            "inert" => Some(Effect::Inert),
            "reads" => Some(Effect::Reads),
            "writes" => Some(Effect::Writes),
            "jumps" => Some(Effect::Jumps),
            _ => None,
        }
    }
}
