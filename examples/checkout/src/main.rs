//! ```sh
//! cargo run -p checkout
//! curl -i localhost:3000/price --json '{"sku": "tea", "quantity": 10}'
//! ```

use std::path::Path;

use tokio::net::TcpListener;

#[tokio::main(worker_threads = 2)]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let offers = Path::new(env!("CARGO_MANIFEST_DIR")).join("offers.scm");
    let service = checkout::service(offers)?;
    Ok(axum::serve(TcpListener::bind("127.0.0.1:3000").await?, service).await?)
}
