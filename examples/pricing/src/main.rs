//! Prints the receipt for a basket such as `tea tea tea jam scones`.

use std::collections::BTreeMap;
use std::error::Error;

use cargo_scheme_runtime::Scheme;

mod scheme {
    cargo_scheme_runtime::include_modules!();
}
use scheme::shop::rules;

const PRICES: [(&str, u32); 4] = [("jam", 350), ("milk", 120), ("scones", 275), ("tea", 420)];
const DELIVERY: u32 = 399;

fn main() -> Result<(), Box<dyn Error>> {
    let mut counts = BTreeMap::new();
    for word in std::env::args().skip(1) {
        let known = PRICES.into_iter().find(|(product, _)| *product == word);
        *counts.entry(known.ok_or(format!("we do not sell {word}"))?).or_insert(0) += 1;
    }
    let basket: Vec<_> =
        counts.into_iter().map(|((product, price), count)| (product, count, price)).collect();

    let mut total = 0;
    for (product, count, price) in &basket {
        print_line(&format!("{count} × {product}"), "", count * price);
        total += count * price;
    }
    let scheme = &mut Scheme::new();
    let discounts: Vec<(String, u32)> = rules::discounts(scheme, basket)?;
    for (offer, saving) in discounts {
        print_line(&offer, "-", saving);
        total -= saving;
    }
    if !rules::is_free_delivery::<bool>(scheme, total)? {
        print_line("delivery", "", DELIVERY);
        total += DELIVERY;
    }
    print_line("total", "", total);
    Ok(())
}

fn print_line(what: &str, sign: &str, pence: u32) {
    println!("{what:<28}{:>8}", format!("{sign}{}.{:02}", pence / 100, pence % 100));
}
