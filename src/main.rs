//! Lowgate: the game and the command line. docs/architecture.md is the map.

mod app;
mod audio;
mod bench;
mod camera;
mod cli;
mod explorer;
mod flight;
mod input;
mod jobs;
mod missions;
mod offscreen;
mod quality;
mod quiet;
mod shading;
mod stage;
mod store;
mod streaming;
mod ui;
mod vehicles;

#[cfg(test)]
mod tests;

use std::process::ExitCode;

// Tiles come and go in large blocks, which the system allocator keeps handing back to the kernel.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    quiet::skip_the_search_for_wayland();
    match cli::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
