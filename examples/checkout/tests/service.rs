mod client;

use std::fs;
use std::path::Path;

use client::{crowd, price, start};

#[tokio::test]
async fn it_prices_many_orders_at_once() {
    let address = start("offers.scm");
    crowd(address, 100).await;
    assert_eq!(price(address, "coffee", 10).await, r#"200 {"cents":4500}"#);
}

#[tokio::test]
async fn a_rejection_has_its_fields() {
    let address = start("offers.scm");
    let wanted = r#"422 {"field":"quantity","reason":"it must be from 1 to 99"}"#;
    assert_eq!(price(address, "tea", 100).await, wanted);
    let wanted = r#"422 {"field":"sku","reason":"there is no such product"}"#;
    assert_eq!(price(address, "cake", 1).await, wanted);
}

#[tokio::test]
async fn it_follows_the_script() {
    let offers = Path::new(env!("CARGO_TARGET_TMPDIR")).join("checkout-offers.scm");
    fs::copy("offers.scm", &offers).unwrap();
    let address = start(&offers);
    for (body, wanted) in [
        ("(percent-off 50 cents)", r#"200 {"cents":175}"#),
        ("(offer order cents)", "500 "),
        (r#"(reject "sku" "sold out")"#, r#"422 {"field":"sku","reason":"sold out"}"#),
    ] {
        fs::write(&offers, format!("(define (offer order cents) {body})")).unwrap();
        let mut tries = 0..600;
        while price(address, "tea", 1).await != wanted {
            assert!(tries.next().is_some(), "`{body}` has not been loaded");
        }
    }
}
