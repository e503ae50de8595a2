//! How long the service takes for 500 requests at once, each of which waits 50 ms for its lookup.

#[path = "../tests/client/mod.rs"]
mod client;

use std::time::Instant;

#[tokio::main(worker_threads = 2)]
async fn main() {
    let address = client::start("offers.scm");
    for _ in 0..3 {
        let start = Instant::now();
        client::crowd(address, 500).await;
        println!("500 requests in {:.0?}", start.elapsed());
    }
}
