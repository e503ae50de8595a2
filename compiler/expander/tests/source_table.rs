//! This package carries its source as the runtime does, and has the same test of that.

#[path = "../../../runtime/tests/source_table.rs"]
mod source_table;
