//! Loading the script of offers, and loading it again when it changes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{Error, Procedure, Scheme};

use crate::{Rules, scheme};

/// The script's `offer`. It has an environment of its own, so a script that fails changes nothing.
pub fn load(vm: &mut Scheme, path: &Path) -> Result<Procedure, Error> {
    let env = Environment::new(vm, &scheme::LIBRARIES, &["(scheme base)", "(shop rules)"])?;
    env.load::<()>(vm, path)?;
    env.get(vm, "offer")
}

/// `loaded` is what the file held when it was last loaded.
pub async fn watch(path: PathBuf, mut loaded: Vec<u8>, rules: Rules) {
    loop {
        tokio::time::sleep(Duration::from_millis(100)).await;
        match tokio::fs::read(&path).await {
            Ok(text) if text != loaded => loaded = text,
            _ => continue,
        }
        let path = path.clone();
        let reload = rules.run_on_each(move |vm, offer| load(vm, &path).map(|new| *offer = new));
        if let Err(error) = reload.await {
            eprintln!("the offers stay as they were: {error}");
        }
    }
}
