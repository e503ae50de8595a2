//! The editor's side of the server: the life cycle, the order of jobs, and their cancellation.
//!
//! Messages are carried out in the order in which they came. Diagnostics are made when none is waiting, so
//! a burst of edits is analysed once. A job that is no longer wanted is asked to stop. One that cannot,
//! as in a primitive that never returns, ends with its process.

mod child;
mod documents;

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};
use std::{io, thread};

use cargo_scheme_expander::interpret::macro_seconds;
use serde_json::{Value, json};

use self::child::Child;
use self::documents::{Documents, State};
use super::features;
use super::protocol::{self, Answer, CANCEL, Code, DIAGNOSE, PROGRESS, method, send};
use crate::cli::error::{Error, Result};

/// How long a job has to stop once it is cancelled.
const GRACE: Duration = Duration::from_secs(2);
/// One file may take this many times as long as one call of a transformer.
const PATIENCE: u32 = 3;

enum Event {
    Editor(Value),
    /// The editor's messages have ended.
    End(io::Result<()>),
    /// A message from the worker of this number, or its end.
    Worker(u64, Option<Value>),
}

enum Task {
    /// With the editor's id for it.
    Request(Value),
    /// With the document's URI.
    Diagnose(String),
}

struct Job {
    task: Task,
    deadline: Instant,
    is_cancelled: bool,
}

#[derive(Default)]
struct Supervisor {
    /// The editor's `initialize`, as a notification for each worker.
    greeting: Option<Value>,
    is_shut_down: bool,
    documents: Documents,
    waiting: VecDeque<Value>,
    job: Option<Job>,
    worker: Option<Child>,
    workers_started: u64,
}

pub fn serve() -> Result<i32> {
    let (sender, events) = mpsc::channel();
    let listener = sender.clone();
    thread::Builder::new()
        .spawn(move || listener.send(Event::End(listen(&listener))))
        .map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
    let mut supervisor = Supervisor::default();
    loop {
        let first = match &supervisor.job {
            Some(job) => {
                events.recv_timeout(job.deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => events.recv().ok(),
        };
        for event in first.into_iter().chain(events.try_iter()) {
            supervisor.take_in(event)?;
        }
        if supervisor.job.as_ref().is_some_and(|job| job.deadline <= Instant::now()) {
            let seconds = patience().as_secs();
            supervisor.give_up(format!(
                "the expansion has not ended after {seconds} s; \
                 if it is only slow, set `CARGO_SCHEME_MACRO_SECONDS` higher"
            ));
        }
        if let Some(status) = supervisor.advance(&sender) {
            return Ok(status);
        }
    }
}

fn listen(events: &Sender<Event>) -> io::Result<()> {
    let mut input = io::stdin().lock();
    while let Some(message) = protocol::read(&mut input)? {
        let refusal = match message {
            Ok(message) if message.is_object() => {
                let _ = events.send(Event::Editor(message));
                continue;
            }
            Ok(_) => Code::InvalidRequest.because("a message must be an object"),
            Err(error) => Code::ParseError.because(format!("a message is not JSON: {error}")),
        };
        send(&protocol::response(&Value::Null, Err(refusal)));
    }
    Ok(())
}

fn patience() -> Duration {
    // More than this could not be added to a time.
    Duration::from_secs(macro_seconds().min(u32::MAX.into())) * PATIENCE
}

fn publish(uri: &str, version: &Value, diagnostics: Value) {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if version.is_number() {
        params["version"] = version.clone();
    }
    send(&protocol::notification("textDocument/publishDiagnostics", params));
}

fn cancelled() -> Answer {
    Err(Code::Cancelled.because("the request was cancelled"))
}

impl Supervisor {
    fn take_in(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Editor(message) => self.receive(message),
            Event::End(Ok(())) => self.receive(protocol::notification("exit", Value::Null)),
            Event::End(Err(cause)) => {
                return Err(Error::new(format!("cannot read the editor's messages: {cause}")));
            }
            Event::Worker(number, _)
                if self.worker.as_ref().is_none_or(|it| it.number != number) => {}
            Event::Worker(_, Some(message)) => self.hear(message),
            Event::Worker(_, None) => {
                self.give_up("the expansion has crashed; the server's log may say why".into());
            }
        }
        Ok(())
    }

    fn receive(&mut self, message: Value) {
        let diagnosed = match &self.job {
            Some(Job { task: Task::Diagnose(uri), .. }) => Some(uri.as_str()),
            _ => None,
        };
        // A request about the same document needs the same expansion, so it may as well wait for that.
        let is_urgent = message.get("id").is_some()
            && message["params"]["textDocument"]["uri"].as_str() != diagnosed;
        match (method(&message), diagnosed) {
            // Nothing waits for the editor's responses.
            ("", _) => return,
            (CANCEL, _) => return self.withdraw(&message["params"]["id"]),
            ("shutdown" | "exit", Some(_)) => (self.job, self.worker) = (None, None),
            (
                "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose",
                Some(_),
            ) => self.cancel_job(),
            (_, Some(_)) if is_urgent => self.cancel_job(),
            _ => {}
        }
        self.waiting.push_back(message);
    }

    fn withdraw(&mut self, id: &Value) {
        if let Some(place) = self.waiting.iter().position(|it| it.get("id") == Some(id)) {
            self.waiting.remove(place);
            send(&protocol::response(id, cancelled()));
        } else if matches!(&self.job, Some(Job { task: Task::Request(own), .. }) if own == id) {
            self.cancel_job();
        }
    }

    fn cancel_job(&mut self) {
        if let (Some(job @ Job { is_cancelled: false, .. }), Some(worker)) =
            (&mut self.job, &mut self.worker)
        {
            (job.is_cancelled, job.deadline) = (true, Instant::now() + GRACE);
            worker.send(&protocol::notification(CANCEL, Value::Null));
        }
    }

    fn hear(&mut self, mut message: Value) {
        match (method(&message), &mut self.job) {
            ("", _) => match self.job.take() {
                Some(Job { task: Task::Request(id), is_cancelled: true, .. }) => {
                    send(&protocol::response(&id, cancelled()));
                }
                Some(Job { task: Task::Request(_), .. }) => send(&message),
                Some(Job { task: Task::Diagnose(uri), is_cancelled: false, .. }) => {
                    let diagnostics = message.get_mut("result").map_or(json!([]), Value::take);
                    self.conclude(&uri, State::Diagnosed, diagnostics);
                }
                _ => {}
            },
            (PROGRESS, Some(job)) if !job.is_cancelled => {
                job.deadline = Instant::now() + patience()
            }
            (PROGRESS, _) => {}
            _ => send(&message),
        }
    }

    fn conclude(&mut self, uri: &str, state: State, diagnostics: Value) {
        if let Some(document) = self.documents.get_mut(uri) {
            document.state = state;
            publish(uri, &document.version, diagnostics);
        }
    }

    /// Ends the worker. Its job fails for this `reason`.
    fn give_up(&mut self, reason: String) {
        self.worker = None;
        match self.job.take() {
            Some(Job { task: Task::Request(id), is_cancelled, .. }) => {
                let answer =
                    if is_cancelled { cancelled() } else { Err(Code::Failed.because(reason)) };
                send(&protocol::response(&id, answer));
            }
            Some(Job { task: Task::Diagnose(uri), is_cancelled: false, .. }) => {
                self.conclude(&uri, State::Fatal, json!([features::about_whole_file(&reason)]));
            }
            _ => {}
        }
    }

    /// Goes on until a job is under way or nothing is left to do. Gives the exit status, if it is time.
    fn advance(&mut self, events: &Sender<Event>) -> Option<i32> {
        while self.job.is_none() {
            let Some(message) = self.waiting.pop_front() else {
                let uri = self.documents.next_due().filter(|_| !self.is_shut_down)?.uri.clone();
                let params = json!({ "textDocument": { "uri": uri } });
                self.start(
                    Task::Diagnose(uri),
                    &protocol::request(0.into(), DIAGNOSE, params),
                    events,
                );
                continue;
            };
            match message.get("id") {
                _ if method(&message) == "exit" => return Some(i32::from(!self.is_shut_down)),
                Some(id) => match self.own_answer(&message) {
                    Some(answer) => send(&protocol::response(id, answer)),
                    None => self.start(Task::Request(id.clone()), &message, events),
                },
                None if self.greeting.is_some() => self.note(&message),
                None => {}
            }
        }
        None
    }

    /// The answer to a request that needs no worker.
    fn own_answer(&mut self, request: &Value) -> Option<Answer> {
        Some(match (method(request), &self.greeting) {
            _ if self.is_shut_down => Err(Code::InvalidRequest.because("the server has shut down")),
            ("initialize", None) => {
                self.greeting =
                    Some(protocol::notification("initialize", request["params"].clone()));
                let server =
                    json!({ "name": "cargo-scheme", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": features::capabilities(), "serverInfo": server }))
            }
            ("initialize", Some(_)) => {
                Err(Code::InvalidRequest.because("the server is initialized already"))
            }
            (_, None) => Err(Code::NotInitialized.because("`initialize` must come first")),
            ("shutdown", _) => {
                (self.is_shut_down, self.worker) = (true, None);
                Ok(Value::Null)
            }
            _ => return None,
        })
    }

    fn note(&mut self, notification: &Value) {
        let params = &notification["params"];
        let passed_on = match method(notification) {
            "initialized" => return self.watch_files(),
            "textDocument/didOpen" | "textDocument/didChange" => {
                let Some(document) = self.documents.update(params) else { return };
                &document.announcement()
            }
            "textDocument/didClose" => {
                let Some(uri) = params["textDocument"]["uri"].as_str() else { return };
                self.documents.close(uri);
                publish(uri, &Value::Null, json!([]));
                notification
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.make_all_due();
                notification
            }
            _ => return,
        };
        self.worker.iter_mut().for_each(|worker| worker.send(passed_on));
    }

    /// Each analysis reads the files anew, so this only serves to start one.
    fn watch_files(&self) {
        const CAN_WATCH: &str =
            "/params/capabilities/workspace/didChangeWatchedFiles/dynamicRegistration";
        if self.greeting.as_ref().and_then(|it| it.pointer(CAN_WATCH)) == Some(&Value::Bool(true)) {
            let patterns = ["**/*.{scm,sld,sls,sps,ss,sc}", "**/Cargo.toml", "**/build.rs"];
            let registration = json!({
                "id": "files",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": patterns.map(|it| json!({ "globPattern": it })) },
            });
            let params = json!({ "registrations": [registration] });
            send(&protocol::request("watch".into(), "client/registerCapability", params));
        }
    }

    fn start(&mut self, task: Task, request: &Value, events: &Sender<Event>) {
        self.job = Some(Job { task, deadline: Instant::now() + patience(), is_cancelled: false });
        match self.worker.take().map_or_else(|| self.new_worker(events), Ok) {
            Ok(worker) => self.worker.insert(worker).send(request),
            Err(cause) => self.give_up(format!("cannot start a process to expand in: {cause}")),
        }
    }

    fn new_worker(&mut self, events: &Sender<Event>) -> io::Result<Child> {
        self.workers_started += 1;
        let mut worker = Child::start(self.workers_started, events.clone())?;
        self.greeting.iter().for_each(|greeting| worker.send(greeting));
        self.documents.iter().for_each(|document| worker.send(&document.announcement()));
        Ok(worker)
    }
}
