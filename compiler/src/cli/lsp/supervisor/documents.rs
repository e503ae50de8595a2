//! The open documents: their texts, for each new worker, and which of them are due for diagnostics.

use serde_json::{Value, json};

use crate::cli::lsp::protocol;

/// The one that was edited last comes first.
#[derive(Default)]
pub struct Documents(Vec<Document>);

pub struct Document {
    pub uri: String,
    pub version: Value,
    text: String,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Due,
    Diagnosed,
    /// It has cost a worker, so it is not tried again for a mere edit of another.
    Fatal,
}

impl Documents {
    /// Takes in a `didOpen` or a `didChange`, which has the whole text.
    pub fn update(&mut self, params: &Value) -> Option<&Document> {
        let item = &params["textDocument"];
        let change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = change.unwrap_or(item)["text"].as_str()?.to_owned();
        let (uri, version) = (item["uri"].as_str()?.to_owned(), item["version"].clone());
        self.close(&uri);
        self.0.insert(0, Document { uri, version, text, state: State::Due });
        self.0.first()
    }

    pub fn close(&mut self, uri: &str) {
        self.0.retain(|it| it.uri != uri);
        self.0
            .iter_mut()
            .filter(|it| it.state != State::Fatal)
            .for_each(|it| it.state = State::Due);
    }

    pub fn make_all_due(&mut self) {
        self.0.iter_mut().for_each(|it| it.state = State::Due);
    }

    pub fn next_due(&self) -> Option<&Document> {
        self.0.iter().find(|it| it.state == State::Due)
    }

    pub fn get_mut(&mut self, uri: &str) -> Option<&mut Document> {
        self.0.iter_mut().find(|it| it.uri == uri)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Document> {
        self.0.iter()
    }
}

impl Document {
    /// What gives a worker its text.
    pub fn announcement(&self) -> Value {
        let item = json!({ "uri": self.uri, "text": self.text });
        protocol::notification("textDocument/didOpen", json!({ "textDocument": item }))
    }
}
