use std::process::Command;

const PROGRAM: &str = env!("CARGO_BIN_EXE_{name}");

#[test]
fn it_greets_the_world() {
    let output = Command::new(PROGRAM).output().unwrap();
    assert!(output.status.success());
    assert_eq!(output.stdout, b"Hello, world!\n");
}
