//! The standard libraries. They are expanded when the compiler is built, into one image from which
//! a session decodes only those that it needs.

use std::path::Path;
use std::rc::Rc;

use cargo_scheme_runtime::data::codec::{Reader, Writer};
use cargo_scheme_runtime::syntax::{Label, Name, wire};

use super::{Host, Options, Session};
use crate::diagnostic::Diagnostic;
use crate::module::{LibraryName, Unit};

/// Expands the libraries `names`, whose files are in `dir`, and gives their image.
pub fn expand_standard_libraries(
    dir: &Path,
    names: &[LibraryName],
    host: Rc<dyn Host>,
) -> Result<Vec<u8>, Box<Diagnostic>> {
    let options = Options::default();
    let mut session = Session::new(host, &options, vec![dir.to_owned()]);
    session.job.is_standard = true;
    let mut image = Writer::default();
    for name in names {
        let unit: Rc<Unit> =
            session.library(name, None).map_err(|error| session.files.illustrate(error))?;
        image.bytes(name.to_string().as_bytes());
        image.bytes(&wire::encode(&*unit));
    }
    Ok(image.0)
}

/// Each library in the image that a program can import, and what it exports.
pub fn standard_exports(image: &[u8]) -> impl Iterator<Item = (LibraryName, Vec<(Name, Label)>)> {
    entries(image).filter_map(|(name, bytes)| {
        Some((name.as_public()?, wire::decode::<Unit>(bytes)?.interface.exports))
    })
}

/// Each library in the image, and its encoded unit.
pub(super) fn entries(image: &[u8]) -> impl Iterator<Item = (LibraryName, &[u8])> {
    let mut image = Reader(image);
    std::iter::from_fn(move || {
        let parts: Vec<_> = image.text()?.trim_matches(['(', ')']).split(' ').collect();
        Some((LibraryName::new(&parts), image.bytes()?))
    })
}

/// The encoded unit of a library in the image.
pub(super) fn find<'a>(image: &'a [u8], name: &LibraryName) -> Option<&'a [u8]> {
    let (mut image, name) = (Reader(image), name.to_string());
    std::iter::from_fn(|| Some((image.text()?, image.bytes()?)))
        .find(|entry| entry.0 == name)
        .map(|entry| entry.1)
}
