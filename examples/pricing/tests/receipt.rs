use std::process::Command;

#[test]
fn the_rules_are_applied() {
    let basket = ["tea", "jam", "tea", "scones", "tea"];
    let output = Command::new(env!("CARGO_BIN_EXE_pricing")).args(basket).output().unwrap();
    let receipt = "\
1 × jam                         3.50
1 × scones                      2.75
3 × tea                        12.60
tea, three for two             -4.20
half-price jam with scones     -1.75
delivery                        3.99
total                          16.89
";
    assert_eq!(String::from_utf8_lossy(&output.stdout), receipt);
}
