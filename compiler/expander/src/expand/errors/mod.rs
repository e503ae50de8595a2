//! What goes with errors: going on after one, the macro uses that led to it, and the limits that make
//! one of an expansion without end.

pub(super) mod limits;
pub(super) mod recovery;
pub(super) mod trace;
