//! The cache of expansions, and `clean`.

use std::fs;

use crate::project::{ASK, Project, files_under, oracle};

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
    let entries = files_under(&project.cache);
    assert_eq!(entries.len(), 2);
    for (entry, damage) in entries.iter().flat_map(|entry| damages.map(|damage| (entry, damage))) {
        let whole = fs::read(entry).unwrap();
        let mut damaged = whole.clone();
        damage(&mut damaged);
        fs::write(entry, damaged).unwrap();
        assert_eq!(project.run(RUN).output(), "42");
        assert_eq!(fs::read(entry).unwrap(), whole);
    }
}

#[test]
fn an_unwritable_cache_stops_only_native_builds() {
    let project = Project::new(&[("main.scm", ASK), ("oracle.sld", &oracle("42")), ("cache", "")]);
    let outcome = project.run(RUN);
    assert!(outcome.stderr.starts_with("warning: cannot write to the cache"), "{outcome:?}");
    assert_eq!(outcome.output(), "42");
    let errors = project.run("run -q main.scm").errors(1);
    assert!(errors.starts_with("error: cannot write to the cache"), "{errors}");
    assert!(errors.contains("CARGO_SCHEME_CACHE"), "{errors}");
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
