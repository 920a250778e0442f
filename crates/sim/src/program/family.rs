//! A program together with every process that it starts, so that none of them outlives its episode.
//!
//! On Unix they share a process group with a small shell, the warden, which does nothing but wait on a
//! pipe from Lowgate and then kill the group. So the group also ends if Lowgate itself is killed, which
//! closes the pipe. On Windows, `taskkill` ends the tree of a program that is still running.

use std::io;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// A wait for the program's exit looks after the shortest pause first, and doubles it up to the longest.
const SHORTEST_PAUSE: Duration = Duration::from_micros(250);
const LONGEST_PAUSE: Duration = Duration::from_millis(8);

pub(super) struct Family {
    program: Child,
    warden: Option<Child>,
}

impl Family {
    /// Starts the program, and gives its input and output with it.
    pub fn start(
        program: &str,
        arguments: &[String],
    ) -> io::Result<(Self, ChildStdin, ChildStdout)> {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let warden = system::appoint_warden(&mut command);
        let mut program = match command.spawn() {
            Ok(program) => program,
            Err(error) => {
                dismiss(warden);
                return Err(error);
            }
        };
        let pipes = program.stdin.take().zip(program.stdout.take());
        let (input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        Ok((Self { program, warden }, input, output))
    }

    /// The program's status, if it exits within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Option<ExitStatus> {
        let begun = Instant::now();
        let mut pause = SHORTEST_PAUSE;
        loop {
            let status = self.program.try_wait().ok()?;
            if status.is_some() || begun.elapsed() >= patience {
                return status;
            }
            std::thread::sleep(pause);
            pause = (2 * pause).min(LONGEST_PAUSE);
        }
    }

    /// Kills whatever is still running.
    pub fn stop(&mut self) {
        dismiss(self.warden.take());
        if matches!(self.program.try_wait(), Ok(None)) {
            system::kill_tree(&self.program);
            drop(self.program.kill());
            drop(self.program.wait());
        }
    }
}

/// Tells the warden to kill its group, itself included, and waits until it has.
fn dismiss(warden: Option<Child>) {
    use io::Write;
    let Some(mut warden) = warden else { return };
    if let Some(mut orders) = warden.stdin.take() {
        drop(orders.write_all(b"\n"));
    }
    drop(warden.wait());
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    /// If the pipe closes with no line, Lowgate has gone. The program's input has then ended too, and it
    /// gets five seconds to finish. The system hangs up on a group that loses its parent while stopped.
    const WARDEN: &str = "trap '' HUP; read -r line || sleep 5; kill -s KILL 0";

    /// Starts a warden in a new process group, and has `command` join that group.
    pub fn appoint_warden(command: &mut Command) -> Option<Child> {
        let mut shell = Command::new("/bin/sh");
        shell
            .args(["-c", WARDEN])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let warden = shell.process_group(0).spawn().ok()?;
        command.process_group(warden.id().cast_signed());
        Some(warden)
    }

    /// The warden has seen to it.
    pub fn kill_tree(_: &Child) {}
}

#[cfg(not(unix))]
mod system {
    use std::process::{Child, Command};

    pub fn appoint_warden(_: &mut Command) -> Option<Child> {
        None
    }

    pub fn kill_tree(program: &Child) {
        drop(
            Command::new("taskkill")
                .args(["/T", "/F", "/PID", &program.id().to_string()])
                .output(),
        );
    }
}
