//! The cache of expansions, its limit, and `clean`.

use std::fs;

use insta::assert_snapshot;

use crate::project::{ASK, Outcome, Project, files_under, oracle};

const RUN: &str = "run --interpret -L lib main.scm";

#[test]
fn an_edited_import_is_seen_even_with_its_old_size_and_time() {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("old"))]);
    assert_eq!(project.run(RUN).output(), "old");
    let path = project.path("oracle.sld");
    let time = path.metadata().unwrap().modified().unwrap();
    project.write("oracle.sld", &oracle("new"));
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    assert_eq!(project.run(RUN).output(), "new");
}

#[test]
fn an_edited_or_shadowed_include_is_seen() {
    let main = "(import (scheme base) (scheme write)) (include \"part.scm\")";
    let project = Project::new(&[("main.scm", main)]);
    for (path, word) in
        [("lib/part.scm", "first"), ("lib/part.scm", "edited"), ("part.scm", "near")]
    {
        project.write(path, &format!("(display '{word})"));
        assert_eq!(project.run(RUN).output(), word);
    }
}

#[test]
fn a_new_file_shadows_a_cached_library() {
    let project = Project::new(&[("main.scm", ASK), ("lib/oracle.sld", &oracle("far"))]);
    assert_eq!(project.run(RUN).output(), "far");
    project.write("oracle.sld", &oracle("near"));
    assert_eq!(project.run(RUN).output(), "near");
    fs::remove_file(project.path("oracle.sld")).unwrap();
    assert_eq!(project.run(RUN).output(), "far");
}

#[test]
fn a_damaged_entry_is_made_again() {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42"))]);
    let damages: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |bytes| bytes.truncate(50), |bytes| *bytes.last_mut().unwrap() ^= 1];
    assert_eq!(project.run(RUN).output(), "42");
    let entries = files_under(&project.cache.join("cargo-scheme-store/expansions"));
    assert_eq!(entries.len(), 2);
    for (entry, damage) in entries.iter().flat_map(|entry| damages.map(|damage| (entry, damage))) {
        let whole = fs::read(entry).unwrap();
        let mut damaged = whole.clone();
        damage(&mut damaged);
        fs::write(entry, damaged).unwrap();
        assert_eq!(project.run(RUN).output(), "42");
        assert_eq!(fs::read(entry).unwrap(), whole);
    }
    fs::copy(&entries[0], &entries[1]).unwrap();
    fs::remove_file(&entries[0]).unwrap();
    fs::create_dir(&entries[0]).unwrap();
    let outcome = project.run(RUN);
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("42", ""));
    assert_ne!(fs::read(&entries[0]).unwrap(), fs::read(&entries[1]).unwrap());
}

#[test]
fn the_cache_keeps_to_its_limit_and_keeps_what_is_in_use() {
    let noisy = "(library (noisy) (export) (import (rnrs))
                   (let-syntax ((m (lambda (form) (display 'expanding) #'1))) (m)))";
    let project = Project::new(&[("noisy.sls", noisy)]);
    let store = project.cache.join("cargo-scheme-store");
    let leftovers = ["packages/.cargo-scheme-tmp1/src/lib.rs", "target/old"];
    for path in leftovers {
        project.write(store.join(path).to_str().unwrap(), &"x".repeat(1 << 20));
    }
    for edit in 0..30 {
        project.write("main.scm", &format!("(import (rnrs) (noisy)) \"{edit:50000}\""));
        let mut check = project.command("check -q main.scm");
        let printed = Outcome::of(check.env("CARGO_SCHEME_CACHE_MB", "1")).errors(0);
        assert_eq!(printed, if edit == 0 { "expanding" } else { "" });
    }
    let size: u64 = files_under(&store).iter().map(|file| file.metadata().unwrap().len()).sum();
    assert!((1 << 19..1 << 20).contains(&size), "{size}");

    let errors = Outcome::of(project.command(RUN).env("CARGO_SCHEME_CACHE_MB", "lots")).errors(2);
    assert_snapshot!(errors, @"error: CARGO_SCHEME_CACHE_MB is `lots`, but should be a number such as 500");
}

#[test]
fn clean_removes_only_what_was_cached() {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42"))]);
    assert_eq!(project.run("clean -q").errors(0), "");
    assert!(!project.cache.exists());

    let others = ["cache/cargo-scheme-store/expansions/notes", "cache/target/notes"];
    others.iter().for_each(|path| project.write(path, "mine"));
    project.run(RUN).output();
    project.run("clean").output();
    let mut left = files_under(&project.cache);
    left.retain(|path| !path.ends_with("lock"));
    assert_eq!(left, others.map(|path| project.path(path)));
    assert_eq!(project.run(RUN).output(), "42");
}
