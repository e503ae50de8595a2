//! An editor for the tests. A place is some text of a file with a `|` in it, as in `"(área |t"`.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::project::Project;

/// Only so that a server which hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub project: Project,
    pub server: Child,
    incoming: Receiver<Value>,
    /// The messages that have come while another was awaited.
    unread: VecDeque<Value>,
    /// The text and the version of each open file.
    buffers: BTreeMap<String, (String, u64)>,
    last_id: u64,
}

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<_> = text[start..].encode_utf16().take(character).collect();
    start + String::from_utf16(&units).unwrap().len()
}

pub fn items(array: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    array.as_array().unwrap_or_else(|| panic!("expected an array, but found {array}")).iter()
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::start(files, "lsp", &[]);
        editor.initialize(json!({}));
        editor
    }

    /// With a server that has not been spoken to yet.
    pub fn start(files: &[(&str, &str)], line: &str, variables: &[(&str, &str)]) -> Editor {
        let project = Project::new(&[]);
        files.iter().for_each(|(path, text)| project.write(&format!("src/{path}"), &crlf(text)));
        let mut command = project.command(line);
        command.envs(variables.iter().copied()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, incoming)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                output.read_line(&mut header).unwrap();
                let mut body =
                    vec![
                        0;
                        header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()
                    ];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Editor {
            project,
            server,
            incoming,
            unread: VecDeque::new(),
            buffers: BTreeMap::new(),
            last_id: 0,
        }
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        let result = self.request("initialize", params).unwrap();
        self.notify("initialized", json!({}));
        result
    }

    pub fn uri(&self, file: &str) -> String {
        let path = self.project.path("").canonicalize().unwrap().join("src").join(file);
        let path = path.to_str().unwrap().trim_start_matches(r"\\?\").replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/'))
            .replace(' ', "%20")
            .replace('ø', "%C3%B8")
    }

    /// The name of a file of the project, or else the whole path.
    pub fn file_of(&self, uri: &str) -> String {
        let path = uri.strip_prefix(&self.uri("")).or(uri.strip_prefix(if cfg!(windows) {
            "file:///"
        } else {
            "file://"
        }));
        path.unwrap().replace("%20", " ").replace("%C3%B8", "ø")
    }

    fn content(&self, file: &str) -> String {
        let saved = || fs::read_to_string(self.project.path("src").join(file)).unwrap();
        self.buffers.get(file).map_or_else(saved, |buffer| buffer.0.clone())
    }

    /// With line feeds, once it is known to have had none but in CRLF.
    pub fn text(&self, file: &str) -> String {
        let content = self.content(file);
        assert_eq!(content.matches('\n').count(), content.matches("\r\n").count());
        content.replace("\r\n", "\n")
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(place) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(place).unwrap();
            }
            self.unread
                .push_back(self.incoming.recv_timeout(PATIENCE).expect("the server answers"));
        }
    }

    /// Gives the id, without waiting.
    pub fn begin(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params });
        self.send_body(&request.to_string());
        self.last_id
    }

    /// The result, or the error's code and message.
    pub fn answer(&mut self, id: impl Into<Value>) -> Result<Value, String> {
        let id = id.into();
        let response = self.wait_for(|it| it.get("id") == Some(&id) && it.get("method").is_none());
        let failure =
            |error: &Value| format!("{}: {}", error["code"], error["message"].as_str().unwrap());
        response.get("result").cloned().ok_or_else(|| failure(&response["error"]))
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        let id = self.begin(method, params);
        self.answer(id)
    }

    /// Opens `file` or changes it, and does not save it.
    pub fn write(&mut self, file: &str, text: &str) {
        let (uri, text) = (self.uri(file), crlf(text));
        let version = self.buffers.get(file).map_or(1, |buffer| buffer.1 + 1);
        if self.buffers.insert(file.into(), (text.clone(), version)).is_none() {
            let item =
                json!({ "uri": uri, "languageId": "scheme", "version": version, "text": text });
            self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        } else {
            let item = json!({ "uri": uri, "version": version });
            self.notify(
                "textDocument/didChange",
                json!({ "textDocument": item, "contentChanges": [{ "text": text }] }),
            );
        }
    }

    pub fn open(&mut self, file: &str) {
        self.write(file, &self.text(file));
    }

    pub fn replace(&mut self, file: &str, old: &str, new: &str) {
        let text = self.text(file);
        assert!(text.contains(old), "{file} lacks {old}");
        self.write(file, &text.replacen(old, new, 1));
    }

    pub fn close(&mut self, file: &str) {
        self.buffers.remove(file);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    /// The next that are published for the present version of `file`.
    pub fn raw_diagnostics(&mut self, file: &str) -> Value {
        let (uri, version) = (self.uri(file), self.buffers.get(file).map(|it| it.1));
        let is_wanted =
            |it: &Value| it["params"]["uri"] == uri && it["params"]["version"].as_u64() == version;
        self.wait_for(|it| it["method"] == "textDocument/publishDiagnostics" && is_wanted(it))["params"]["diagnostics"].take()
    }

    /// Each as its line, the text that it marks and the first line of its message.
    pub fn diagnostics(&mut self, file: &str) -> Vec<String> {
        let all = self.raw_diagnostics(file);
        let first_line =
            |it: &Value| it["message"].as_str().unwrap().lines().next().unwrap().to_owned();
        items(&all)
            .map(|it| format!("{} {}", self.marked(file, &it["range"]), first_line(it)))
            .collect()
    }

    pub fn marked(&self, file: &str, range: &Value) -> String {
        let text = self.content(file);
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{line}[{}]", &text[offset(&text, &range["start"])..offset(&text, &range["end"])])
    }

    pub fn locations(&self, locations: &Value) -> Vec<String> {
        let shown = |it: &Value| {
            let file = self.file_of(it["uri"].as_str().unwrap());
            format!("{file}:{}", self.marked(&file, &it["range"]))
        };
        items(locations).map(shown).collect()
    }

    pub fn place(&self, file: &str, place: &str) -> Value {
        let (text, place) = (self.content(file), crlf(place));
        let start = text
            .find(&place.replacen('|', "", 1))
            .unwrap_or_else(|| panic!("{file} lacks {place}"));
        let before = &text[..start + place.find('|').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({ "textDocument": { "uri": self.uri(file) }, "position": position })
    }

    pub fn ask(&mut self, method: &str, file: &str, place: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.place(file, place)).unwrap()
    }

    pub fn definition(&mut self, file: &str, place: &str) -> Vec<String> {
        let found = self.ask("definition", file, place);
        self.locations(&found)
    }

    pub fn references(&mut self, file: &str, place: &str) -> Vec<String> {
        let found = self.ask("references", file, place);
        self.locations(&found)
    }

    pub fn hover(&mut self, file: &str, place: &str) -> String {
        self.ask("hover", file, place)["contents"]["value"].as_str().unwrap().into()
    }

    pub fn completions(&mut self, file: &str, place: &str) -> Vec<String> {
        let mut all = Vec::from_iter(items(&self.ask("completion", file, place)).cloned());
        all.sort_by_key(|it| it["sortText"].to_string());
        all.iter().map(|it| it["label"].as_str().unwrap().into()).collect()
    }

    pub fn actions(&mut self, file: &str, place: &str) -> Vec<Value> {
        let mut params = self.place(file, place);
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        params["context"] = json!({ "diagnostics": [] });
        items(&self.request("textDocument/codeAction", params).unwrap()).cloned().collect()
    }

    /// Carries out the action that has this `title`. If that is a command, gives its result.
    pub fn act(&mut self, file: &str, place: &str, title: &str) -> String {
        let actions = self.actions(file, place);
        let action = actions.iter().find(|it| it["title"] == title);
        let action = action.unwrap_or_else(|| panic!("no `{title}` among {actions:#?}"));
        if let Some(edit) = action.get("edit") {
            self.apply(edit);
            return String::new();
        }
        self.request("workspace/executeCommand", action["command"].clone())
            .unwrap()
            .as_str()
            .unwrap()
            .into()
    }

    /// Gives the reason if it is refused.
    pub fn rename(&mut self, file: &str, place: &str, new: &str) -> Result<(), String> {
        let mut params = self.place(file, place);
        params["newName"] = new.into();
        let edit =
            self.request("textDocument/rename", params).map_err(|it| it.replace("-32803: ", ""))?;
        self.apply(&edit);
        Ok(())
    }

    fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let file = self.file_of(uri);
            let mut text = self.content(&file);
            for it in items(edits).rev() {
                let bytes =
                    offset(&text, &it["range"]["start"])..offset(&text, &it["range"]["end"]);
                text.replace_range(bytes, it["newText"].as_str().unwrap());
            }
            assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
            self.write(&file, &text.replace("\r\n", "\n"));
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.server.wait();
    }
}
