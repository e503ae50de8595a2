//! The service on a free port of the loopback interface, and requests to it.

use std::net::SocketAddr;
use std::path::Path;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpSocket, TcpStream};

pub fn start(offers: impl AsRef<Path>) -> SocketAddr {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let (address, listener) = (socket.local_addr().unwrap(), socket.listen(1024).unwrap());
    let service = checkout::service(offers.as_ref().into()).unwrap();
    tokio::spawn(axum::serve(listener, service).into_future());
    address
}

/// The status and the body of the answer.
pub async fn price(address: SocketAddr, sku: &str, quantity: u32) -> String {
    let body = format!(r#"{{"sku": "{sku}", "quantity": {quantity}}}"#);
    let request = format!(
        "POST /price HTTP/1.0\r\ncontent-type: application/json\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    );
    let (mut stream, mut answer) = (TcpStream::connect(address).await.unwrap(), String::new());
    stream.write_all(request.as_bytes()).await.unwrap();
    stream.read_to_string(&mut answer).await.unwrap();
    let (head, body) = answer.split_once("\r\n\r\n").unwrap();
    format!("{} {body}", head.split(' ').nth(1).unwrap())
}

/// Sends so many orders at once, and checks each price.
pub async fn crowd(address: SocketAddr, count: u32) {
    let quantities = (0..count).map(|number| 1 + number % 9);
    let requests = Vec::from_iter(quantities.map(|n| (n, tokio::spawn(price(address, "tea", n)))));
    for (quantity, answer) in requests {
        assert_eq!(answer.await.unwrap(), format!(r#"200 {{"cents":{}}}"#, 350 * quantity));
    }
}
