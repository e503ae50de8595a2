//! The package's table of its own source must name every file that a copy of the package needs.
//!
//! The table is read as text, so that it can be updated even while it names a file that is gone.

use std::path::Path;
use std::{env, fs};

fn list_files(package: &Path, dir: &str, found: &mut Vec<String>) {
    for entry in fs::read_dir(package.join(dir)).unwrap() {
        let path = format!("{dir}/{}", entry.unwrap().file_name().display());
        if package.join(&path).is_dir() {
            list_files(package, &path, found);
        } else if path.ends_with(".rs") && !path.ends_with("/tests.rs") {
            found.push(path);
        }
    }
}

#[test]
fn the_table_names_every_source_file() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files = ["Cargo.toml", "LICENSE-APACHE", "LICENSE-MIT"].map(String::from).to_vec();
    list_files(package, "src", &mut files);
    files.sort();

    let read =
        |file: &String| (package.join(file), fs::read_to_string(package.join(file)).unwrap());
    let (path, text) = files.iter().map(read).find(|(_, text)| text.contains("embed![")).unwrap();
    let (head, table) = text.split_once("embed![").unwrap();
    if env::var_os("UPDATE_SOURCE_TABLE").is_some() {
        let rows: String = files.iter().map(|file| format!("    {file:?},\n")).collect();
        fs::write(path, format!("{head}embed![\n{rows}];\n")).unwrap();
    } else {
        let listed: Vec<_> = table.split('"').skip(1).step_by(2).collect();
        assert_eq!(listed, files, "run this test with UPDATE_SOURCE_TABLE=1 to update the table");
    }
}
