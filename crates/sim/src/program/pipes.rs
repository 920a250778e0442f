//! A program's input and output. Writing to one and reading from the other can each block for ever,
//! so each has a thread of its own, and only the wait for a line is timed.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// A longer line is handed over in pieces, none of which is a reply.
const MAX_LINE_BYTES: u64 = 65_536;
/// Reading stops while this many lines wait, so that a flood of them takes no memory.
const MOST_LINES_WAITING: usize = 4;

/// `None` once they are closed.
pub(super) struct Pipes(Option<Ends>);

struct Ends {
    to_program: Sender<Vec<u8>>,
    from_program: Receiver<String>,
}

impl Pipes {
    pub fn new(mut input: ChildStdin, output: ChildStdout) -> Self {
        let (to_program, outgoing) = mpsc::channel::<Vec<u8>>();
        std::thread::spawn(move || outgoing.iter().try_for_each(|line| input.write_all(&line)));

        let (incoming, from_program) = mpsc::sync_channel(MOST_LINES_WAITING);
        let mut output = BufReader::new(output);
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_line(&mut output)).try_for_each(|line| incoming.send(line))
        });
        Self(Some(Ends {
            to_program,
            from_program,
        }))
    }

    /// If the program has gone, the wait for its reply says so.
    pub fn send_line(&self, mut line: Vec<u8>) {
        line.push(b'\n');
        if let Some(ends) = &self.0 {
            drop(ends.to_program.send(line));
        }
    }

    pub fn next_line(&self, patience: Duration) -> Result<String, RecvTimeoutError> {
        self.0
            .as_ref()
            .ok_or(RecvTimeoutError::Disconnected)?
            .from_program
            .recv_timeout(patience)
    }

    pub fn line_waiting(&self) -> Option<String> {
        self.0.as_ref()?.from_program.try_recv().ok()
    }

    /// Ends the program's input, unless that has been done. Its output is still read, so that it is not
    /// held up, and the first line of it that is `of_interest` comes through the receiver.
    pub fn close(&mut self, of_interest: fn(&str) -> bool) -> Option<Receiver<String>> {
        let Ends {
            to_program,
            from_program,
        } = self.0.take()?;
        drop(to_program);
        let (found, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            from_program
                .iter()
                .find(|line| of_interest(line))
                .map(|line| found.send(line))
        });
        Some(receiver)
    }
}

fn read_line(output: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    let length = output
        .take(MAX_LINE_BYTES)
        .read_until(b'\n', &mut line)
        .ok()?;
    (length > 0).then(|| String::from_utf8_lossy(&line).into_owned())
}
