//! The environment variables of one Scheme: the process's own, under the program's changes. The
//! process's cannot be changed safely if it has threads.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::process::Command;

use crate::platform;

#[derive(Clone, Default)]
pub struct Environment {
    /// A variable that has been removed has no value here.
    changes: BTreeMap<OsString, Option<OsString>>,
}

impl Environment {
    pub fn get(&self, name: impl AsRef<OsStr>) -> Option<OsString> {
        self.changes.get(name.as_ref()).cloned().unwrap_or_else(|| env::var_os(name))
    }

    pub fn set(&mut self, name: String, value: String) {
        self.changes.insert(name.into(), Some(value.into()));
    }

    pub fn remove(&mut self, name: String) {
        self.changes.insert(name.into(), None);
    }

    pub fn variables(&self) -> Vec<(OsString, OsString)> {
        let mut variables = platform::variables();
        variables.retain(|(name, _)| !self.changes.contains_key(name));
        let changes = self.changes.clone().into_iter();
        variables.extend(changes.filter_map(|(name, value)| Some((name, value?))));
        variables
    }

    /// Makes these the variables of the program that `command` starts.
    pub fn pass_to(&self, command: &mut Command) {
        for (name, value) in &self.changes {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
    }
}
