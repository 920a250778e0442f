//! Lowgate: the game and the command line. docs/architecture.md is the map.

mod cli;

#[cfg(feature = "game")]
mod app;
#[cfg(feature = "game")]
mod audio;
#[cfg(feature = "game")]
mod bench;
#[cfg(feature = "game")]
mod camera;
#[cfg(feature = "game")]
mod explorer;
#[cfg(feature = "game")]
mod flight;
#[cfg(feature = "game")]
mod input;
#[cfg(feature = "game")]
mod jobs;
#[cfg(feature = "game")]
mod missions;
#[cfg(feature = "game")]
mod offscreen;
#[cfg(feature = "game")]
mod quality;
#[cfg(feature = "game")]
mod quiet;
#[cfg(feature = "game")]
mod shading;
#[cfg(feature = "game")]
mod stage;
#[cfg(feature = "game")]
mod store;
#[cfg(feature = "game")]
mod streaming;
#[cfg(feature = "game")]
mod ui;
#[cfg(feature = "game")]
mod vehicles;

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
