//! SRFI 170's procedures that make, list and remove directories.

use std::cell::RefCell;
use std::fs::{self, ReadDir};

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Symbol, Text, Value};
use cargo_scheme_io::files::with_descriptor;

use crate::failure::Attempt;
use crate::os;
use crate::values::{Mode, foreign_argument, text};

fn create_directory(cx: &mut Cx, name: Text, mode: Option<Mode>) -> Option<()> {
    let result = os::create_directory(&String::from(name), mode.map_or(0o775, |mode| mode.0));
    Attempt::on_file("create-directory", "create the directory", &[name.value()]).check(cx, result)
}

fn delete_directory(cx: &mut Cx, name: Text) -> Option<()> {
    let result = fs::remove_dir(String::from(name));
    Attempt::on_file("delete-directory", "delete the directory", &[name.value()]).check(cx, result)
}

/// A directory that is being read. It gives up its descriptor when it has given its last name.
struct Listing {
    path: String,
    entries: RefCell<Option<ReadDir>>,
}

foreign_argument!(Listing, "a directory object");

fn open_listing(cx: &mut Cx, who: Symbol, name: Text) -> Outcome {
    let path = String::from(name);
    let entries = with_descriptor(cx, |_| fs::read_dir(&path))?;
    let entries =
        Attempt::on_file(who.name(), "list the directory", &[name.value()]).check(cx, entries)?;
    Some(cx.new_foreign(Listing { path, entries: Some(entries).into() }))
}

/// The next name other than `.` and `..`, or the end-of-file object.
fn read_listing(cx: &mut Cx, who: Symbol, listing: &'static Listing) -> Outcome {
    let next = listing.entries.borrow_mut().as_mut().and_then(Iterator::next);
    match next {
        Some(Ok(entry)) => Some(text(cx, entry.file_name())),
        Some(Err(error)) => {
            let name = text(cx, &listing.path);
            Attempt::on_file(who.name(), "list the directory", &[name]).check(cx, Err(error))
        }
        None => close_listing(cx, listing).map(|()| Value::EOF),
    }
}

fn close_listing(_: &mut Cx, listing: &'static Listing) -> Option<()> {
    listing.entries.take();
    Some(())
}

cargo_scheme_core::primitives! {
    checked {
        "create-directory" => create_directory(name [mode]): Writes;
        "delete-directory" => delete_directory(name): Writes;
        "%open-listing" => open_listing(who name): Opens;
        "%read-listing" => read_listing(who listing): Writes;
        "%close-listing" => close_listing(listing): Writes;
    }
}
