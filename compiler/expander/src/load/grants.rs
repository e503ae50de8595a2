//! Keeping a confined script to what it has been granted.

use std::path::Path;

use cargo_scheme_runtime::syntax::{Span, Syntax};

use super::Session;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::LibraryName;

impl Session {
    pub(super) fn is_granted(&self, library: &LibraryName) -> bool {
        // The name of a file is not even looked at.
        let meant = || library.quoted_path().is_none().then(|| self.meant_by(library).unit_id());
        self.job
            .grants
            .as_ref()
            .is_none_or(|it| meant().is_some_and(|id| it.libraries.contains(&id)))
    }

    pub(super) fn may_read(&self, path: &Path) -> bool {
        self.job.grants.as_ref().is_none_or(|grants| {
            let real = self.files.host.browser().real_path(path);
            real.is_some_and(|real| grants.dirs.iter().any(|dir| real.starts_with(dir)))
        })
    }

    pub(super) fn unless_confined(&self, deed: &str, form: &Syntax) -> Result<()> {
        self.job.grants.as_ref().map_or(Ok(()), |_| Err(not_granted(deed, form.span)))
    }
}

pub(super) fn not_granted(deed: &str, span: Option<Span>) -> Box<Diagnostic> {
    Diagnostic::new(format!("this script is not allowed to {deed}"), span)
}
