//! Lowgate: the game and the command line, which use the Moon as any other app would.
//! docs/architecture.md is the map.

#[cfg(feature = "game")]
mod adapter;
mod cli;
#[cfg(feature = "game")]
mod craft;
#[cfg(feature = "game")]
mod game;
#[cfg(feature = "game")]
mod job;
#[cfg(feature = "game")]
mod main_camera;
#[cfg(feature = "game")]
mod offscreen;
#[cfg(feature = "game")]
mod quiet;
#[cfg(feature = "game")]
mod scene;
#[cfg(feature = "game")]
mod step;

#[cfg(all(test, feature = "game"))]
mod tests;

use std::process::ExitCode;

// Tiles come and go in large blocks, which the system allocator keeps handing back to the kernel.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    #[cfg(feature = "game")]
    quiet::skip_the_search_for_wayland();
    match cli::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
