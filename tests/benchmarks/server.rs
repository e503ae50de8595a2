//! The example HTTP server under load, on loopback: its memory and descriptors over a million requests.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, str};

use crate::Bench;
use crate::systems::executable;

const BUSY: usize = 1000;
const IDLE: usize = 100;
/// In a round each busy connection makes one request, and all are sent before any answer is read.
const ROUNDS: usize = 1000;
/// So many of the busy connections are closed and made again in each round.
const RENEWED: usize = 10;

const REQUEST: &[u8] = b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";
const ANSWER_END: &[u8] = b"\r\n\r\nHello from Scheme\n";

pub fn report(bench: &Bench) -> io::Result<()> {
    let directory = &bench.directory("server")?;
    let source = bench.sources.join("../../examples/server/main.scm");
    bench.cargo_scheme(directory, &["build", "--release", "-o", "server"]).args([source]).run()?;
    let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
    let mut command = Command::new(executable(directory, "server"));
    let mut server = command.arg(address.to_string()).stdout(Stdio::piped()).spawn()?;
    let output = server.stdout.as_mut().expect("it is piped");
    let result = BufReader::new(output).read_line(&mut String::new());
    let result = result.and_then(|_| load(address, server.id()));
    server.kill().and(server.wait()).and(result)
}

fn load(address: SocketAddr, server: u32) -> io::Result<()> {
    let connect = |_| {
        let stream = TcpStream::connect(address)?;
        stream.set_read_timeout(Some(Duration::from_secs(10))).map(|()| stream)
    };
    let _idle = (0..IDLE).map(connect).collect::<io::Result<Vec<_>>>()?;
    let mut busy = (0..BUSY).map(connect).collect::<io::Result<Vec<_>>>()?;
    println!("\n| requests | seconds | resident MB | descriptors |\n|--:|--:|--:|--:|");
    let start = Instant::now();
    for round in 1..=ROUNDS {
        for index in (0..RENEWED).map(|offset| (round * RENEWED + offset) % BUSY) {
            busy[index] = connect(index)?;
        }
        busy.iter_mut().try_for_each(|stream| stream.write_all(REQUEST))?;
        busy.iter_mut().try_for_each(read_answer)?;
        if round % (ROUNDS / 10) == 0 {
            let (seconds, (memory, descriptors)) = (start.elapsed().as_secs_f64(), usage(server)?);
            println!("| {} | {seconds:.1} | {memory:.0} | {descriptors} |", round * BUSY);
        }
    }
    Ok(())
}

fn read_answer(stream: &mut TcpStream) -> io::Result<()> {
    let (mut answer, mut size) = ([0; 256], 0);
    while !answer[..size].ends_with(ANSWER_END) {
        match stream.read(&mut answer[size..])? {
            0 => return Err(io::Error::other(format!("{:?}", str::from_utf8(&answer[..size])))),
            count => size += count,
        }
    }
    Ok(())
}

/// The megabytes and the descriptors of a process, on Linux.
fn usage(process: u32) -> io::Result<(f64, usize)> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kilobytes = line.and_then(|it| it.split_whitespace().next()?.parse::<f64>().ok());
    let kilobytes =
        kilobytes.ok_or_else(|| io::Error::other("the system does not tell the size"))?;
    Ok((kilobytes * 1024.0 / 1e6, fs::read_dir(format!("/proc/{process}/fd"))?.count()))
}
