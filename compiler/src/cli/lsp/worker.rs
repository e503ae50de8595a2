//! The process that expands. It takes its messages from the supervisor, which sends one request at a time.

use std::sync::mpsc::{self, Sender};
use std::{io, process, thread};

use cargo_scheme_expander::interpret::Interrupt;
use cargo_scheme_runtime::confinement;
use serde_json::Value;

use super::features;
use super::protocol::{self, CANCEL, method};
use super::workspace::Workspace;
use crate::cli::arguments::Language;
use crate::cli::cache::Cache;
use crate::cli::error::{Error, Result};

pub fn serve(language: &Language) -> Result<i32> {
    confinement::confine();
    let (interrupt, (sender, messages)) = (Interrupt::default(), mpsc::channel());
    let cancellation = interrupt.clone();
    thread::Builder::new()
        .spawn(move || listen(&sender, &cancellation))
        .map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
    let Ok(greeting) = messages.recv() else { return Ok(0) };
    let mut workspace = Workspace::new(&greeting["params"], language, Cache::open()?, interrupt);
    for message in messages {
        let (params, item) = (&message["params"], &message["params"]["textDocument"]);
        match (method(&message), message.get("id"), item["uri"].as_str(), item["text"].as_str()) {
            (method, Some(id), ..) => {
                let answer = features::answer(&workspace, method, params);
                protocol::send(&protocol::response(id, answer));
            }
            ("textDocument/didOpen", _, Some(uri), Some(text)) => workspace.open(uri, text),
            ("textDocument/didClose", _, Some(uri), _) => workspace.close(uri),
            _ => workspace.forget_layout(),
        }
        workspace.forget_texts();
        // It keeps each text that it has parsed, for the positions of its tokens.
        proc_macro2::extra::invalidate_current_thread_spans();
    }
    Ok(0)
}

/// When the supervisor has gone it ends the process, whatever a macro is doing.
fn listen(messages: &Sender<Value>, cancellation: &Interrupt) {
    let mut input = io::stdin().lock();
    while let Ok(Some(Ok(message))) = protocol::read(&mut input) {
        if method(&message) == CANCEL {
            cancellation.raise();
            continue;
        } else if message.get("id").is_some() {
            cancellation.take();
        }
        let _ = messages.send(message);
    }
    process::exit(0);
}
