//! JSON-RPC as the Language Server Protocol frames it. The supervisor and its worker speak it too.

pub mod uri;

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value, json};

use crate::cli::error::Error;

/// From the supervisor: a request for the diagnostics of a document.
pub const DIAGNOSE: &str = "scheme/diagnose";
/// From the worker: a long job has got further.
pub const PROGRESS: &str = "scheme/progress";
pub const CANCEL: &str = "$/cancelRequest";

// The severities of diagnostics and of messages.
pub const ERROR: u8 = 1;
pub const WARNING: u8 = 2;
pub const INFORMATION: u8 = 3;

const LONGEST_HEADER: u64 = 1024;

pub type Answer<T = Value> = Result<T, Refusal>;

/// Why a request has no result.
pub struct Refusal {
    pub code: Code,
    pub message: String,
}

#[derive(Clone, Copy)]
pub enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
    Cancelled = -32800,
    Failed = -32803,
}

impl Code {
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into() }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Code::Failed.because(error.diagnostic.to_string())
    }
}

pub fn notification(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "method": method, "params": params })
}

pub fn request(id: Value, method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params })
}

pub fn response(id: &Value, answer: Answer) -> Value {
    match answer {
        Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
        Err(Refusal { code, message }) => {
            let error = json!({ "code": code as i32, "message": message });
            json!({ "jsonrpc": "2.0", "id": id, "error": error })
        }
    }
}

/// The method of a request or a notification. A response has none.
pub fn method(message: &Value) -> &str {
    message["method"].as_str().unwrap_or_default()
}

/// The next message, or `None` at the end. One that is no JSON leaves the stream usable; a bad header does not.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<serde_json::Result<Value>>> {
    let invalid = |message: String| io::Error::new(io::ErrorKind::InvalidData, message);
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(LONGEST_HEADER).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        let line = line.trim_end();
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse::<u64>().ok();
            }
            Some(_) => {}
            None if line.is_empty() => break,
            None => return Err(invalid(format!("expected a header, but found {line:?}"))),
        }
    }
    let length = length.ok_or_else(|| invalid("a message has no valid `Content-Length`".into()))?;
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body)? as u64) < length {
        return Err(invalid("the input ends in the middle of a message".into()));
    }
    Ok(Some(serde_json::from_slice(&body)))
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

/// Has the editor show `text` to the user.
pub fn show(severity: u8, text: &str) {
    send(&notification("window/showMessage", json!({ "type": severity, "message": text })));
}

/// Writes to standard output. If nobody reads that any more, the input is about to end too.
pub fn send(message: &Value) {
    let _ = write(&mut io::stdout().lock(), message);
}
