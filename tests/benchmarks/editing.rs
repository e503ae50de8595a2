//! The language server on a project of many libraries: how soon diagnostics follow an edit, beside `check`
//! of the same file, and whether its memory grows.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use serde_json::{Value, json};

use crate::Bench;

const LIBRARIES: usize = 200;
const PROCEDURES: usize = 20;
const TIMED_EDITS: usize = 51;
const EDITS: usize = 5000;

/// What an edit adds, and how many errors that makes. `N` is its number, so each has a name that is new.
const CHANGES: [(&str, &str, usize); 3] = [
    ("a new procedure", "(define (new-N x) (+ x N))", 0),
    ("an unbound name", "(define (new x) (missing-N x))", 1),
    ("an unclosed list", "(define (new-N x) (+ x", 1),
];

fn file(number: usize) -> String {
    format!("app/m{number}.sld")
}

/// It imports the one before it, and so all of those. `more` is its last form.
fn library(number: usize, more: &str) -> String {
    let (import, callee) = match number.checked_sub(1) {
        Some(earlier) => (format!("(app m{earlier})"), format!("f{earlier}-0")),
        None => (String::new(), "list".into()),
    };
    let procedure = |index| {
        format!(
            "    (define (f{number}-{index} items)
      (let loop ((rest items) (sum 0))
        (cond ((null? rest) ({callee} (list sum)))
              (else (loop (cdr rest) (+ sum (twice{number} (car rest))))))))\n"
        )
    };
    let procedures = String::from_iter((0..PROCEDURES).map(procedure));
    format!(
        "(define-library (app m{number})
  (export f{number}-0 twice{number})
  (import (scheme base) {import})
  (begin
    (define-syntax twice{number} (syntax-rules () ((_ e) (let ((t e)) (+ t t)))))
{procedures}    {more}))\n"
    )
}

pub fn report(bench: &Bench) -> io::Result<()> {
    let directory = bench.directory("editing")?;
    fs::create_dir(directory.join("app"))?;
    let save = |number, text: &str| fs::write(directory.join(file(number)), text);
    (0..LIBRARIES).try_for_each(|number| save(number, &library(number, "")))?;
    let command = |arguments: &[&str]| {
        let mut command = Command::new(&bench.compiler);
        command.args(arguments).current_dir(&directory);
        command.env("CARGO_SCHEME_CACHE", directory.join("cache")).stderr(Stdio::null());
        command
    };
    let check = |number| milliseconds(|| command(&["check", &file(number)]).status().map(drop));
    let mut server = Server::start(command(&["lsp"]), &directory)?;

    println!(
        "\n| edited library | edit | server | `check` | `check` again |\n|---|---|--:|--:|--:|"
    );
    for (place, number) in [("imports none", 0), ("imports all", LIBRARIES - 1)] {
        for (what, change, errors) in CHANGES {
            let mut times: [Vec<f64>; 3] = Default::default();
            for count in 0..TIMED_EDITS {
                let text = library(number, &change.replace('N', &count.to_string()));
                times[0].push(milliseconds(|| server.edit(number, &text, errors))?);
                save(number, &text)?;
                times[1].push(check(number)?);
                times[2].push(check(number)?);
            }
            let [ours, edited, again] = times.map(median);
            println!("| {place} | {what} | {ours:.1} ms | {edited:.1} ms | {again:.1} ms |");
        }
        save(number, &library(number, ""))?;
        server.close(number)?;
    }

    println!("\n| edits | resident memory of both processes |\n|--:|--:|");
    for count in 0..=EDITS {
        let (number, (_, change, errors)) = (LIBRARIES - 1, CHANGES[count % CHANGES.len()]);
        server.edit(number, &library(number, &change.replace('N', &count.to_string())), errors)?;
        if count % (EDITS / 5) == 0 {
            let size = resident_kilobytes(server.process.id());
            println!(
                "| {count} | {} |",
                size.map_or("-".into(), |it| format!("{:.1} MB", it / 1e3))
            );
        }
    }
    server.process.wait().map(drop)
}

/// Real time, since that is what the user waits for.
fn milliseconds(work: impl FnOnce() -> io::Result<()>) -> io::Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64() * 1e3)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Of a process and its children, on Linux.
fn resident_kilobytes(id: u32) -> Option<f64> {
    let field = |status: &str, name| -> Option<u32> {
        status
            .lines()
            .find_map(|line| line.strip_prefix(name))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let entries = fs::read_dir("/proc").ok()?.flatten();
    let statuses = entries.filter_map(|entry| fs::read_to_string(entry.path().join("status")).ok());
    let family = statuses.filter(|it| [field(it, "Pid:"), field(it, "PPid:")].contains(&Some(id)));
    family.map(|status| field(&status, "VmRSS:").map(f64::from)).sum()
}

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    directory: PathBuf,
    /// That of the open document, or 0 if there is none.
    version: usize,
}

impl Server {
    fn start(mut command: Command, directory: &Path) -> io::Result<Server> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(process.stdout.take().expect("it is piped"));
        let mut server = Server { process, output, directory: directory.into(), version: 0 };
        let params = json!({ "rootUri": server.uri(""), "capabilities": {} });
        server.send(json!({ "id": 1, "method": "initialize", "params": params }))?;
        Ok(server)
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.directory.display().to_string().replace('%', "%25"))
    }

    fn send(&mut self, mut message: Value) -> io::Result<()> {
        message["jsonrpc"] = "2.0".into();
        let (body, input) =
            (message.to_string(), self.process.stdin.as_mut().expect("it is piped"));
        input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
    }

    fn receive(&mut self) -> io::Result<Value> {
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut header)?;
        let length = header.trim().trim_start_matches("Content-Length: ").parse();
        let mut body = vec![0; length.map_err(io::Error::other)?];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }

    /// Waits for the diagnostics, which must be so many.
    fn edit(&mut self, number: usize, text: &str, expected: usize) -> io::Result<()> {
        self.version += 1;
        let mut params =
            json!({ "textDocument": { "uri": self.uri(&file(number)), "version": self.version } });
        let method = if self.version == 1 {
            params["textDocument"]["text"] = text.into();
            "textDocument/didOpen"
        } else {
            params["contentChanges"] = json!([{ "text": text }]);
            "textDocument/didChange"
        };
        self.send(json!({ "method": method, "params": params }))?;
        loop {
            let Value::Object(params) = self.receive()?["params"].take() else { continue };
            match params["diagnostics"]
                .as_array()
                .filter(|_| params.get("version") == Some(&self.version.into()))
            {
                Some(found) if found.len() == expected => return Ok(()),
                Some(found) => {
                    return Err(io::Error::other(format!("wrong diagnostics: {found:?}")));
                }
                None => {}
            }
        }
    }

    fn close(&mut self, number: usize) -> io::Result<()> {
        self.version = 0;
        let params = json!({ "textDocument": { "uri": self.uri(&file(number)) } });
        self.send(json!({ "method": "textDocument/didClose", "params": params }))
    }
}
