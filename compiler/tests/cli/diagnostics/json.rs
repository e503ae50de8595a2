//! Diagnostics as Cargo's JSON messages.

use serde_json::{Value, json};

use super::program;

/// The `message` of each line but the last, which must say how the check ended.
fn messages(text: &str, success: bool) -> Vec<Value> {
    let outcome = program(text).run("check --message-format json main.scm");
    let mut lines: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines.pop(), Some(json!({ "reason": "build-finished", "success": success })));
    assert!(lines.iter().all(|line| line["reason"] == "compiler-message"));
    lines.iter().map(|line| line["message"].clone()).collect()
}

fn covered<'a>(text: &'a str, span: &Value) -> &'a str {
    let offset = |field: &str| span[field].as_u64().unwrap() as usize;
    &text[offset("byte_start")..offset("byte_end")]
}

#[test]
fn each_error_is_a_message_with_its_expansion_and_its_fix() {
    let text = "\u{feff}(import (scheme base)) ; λ\r
(define-syntax size (syntax-rules () ((_ x) (+ (lenght x)))))\r
(size '())\r
(if)";
    let [unbound, malformed] = &messages(text, false)[..] else { panic!("there are two errors") };
    assert_eq!(covered(text, &malformed["spans"][0]), "(if)");
    assert!(!malformed["rendered"].as_str().unwrap().contains("lenght"));

    let (primary, secondary) = (&unbound["spans"][0], &unbound["spans"][1]);
    assert_eq!([&primary["is_primary"], &secondary["is_primary"]], [true, false]);
    assert_eq!([covered(text, primary), covered(text, secondary)], ["lenght", "(size '())"]);
    assert_eq!(primary["expansion"]["macro_decl_name"], "size");
    assert_eq!(covered(text, &primary["expansion"]["span"]), "(size '())");

    let fix = &unbound["children"][1]["spans"][0];
    assert_eq!(covered(text, fix), "lenght");
    assert_eq!(fix["suggested_replacement"], "length");
}

#[test]
fn a_warning_has_a_level_and_a_code() {
    let warnings = messages("(import (scheme base) (scheme cxr)) (car)", true);
    assert!(warnings.iter().all(|warning| warning["level"] == "warning"));
    let codes: Vec<_> = warnings.iter().map(|warning| &warning["code"]["code"]).collect();
    assert_eq!(codes, ["unused_imports", "failing_calls"]);
}
