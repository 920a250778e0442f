//! Lowgate: the game and the command line. docs/architecture.md is the map.

mod cli;
#[cfg(feature = "game")]
mod craft;
#[cfg(feature = "game")]
mod game;
#[cfg(feature = "game")]
mod moon;
#[cfg(feature = "game")]
mod offscreen;
#[cfg(feature = "game")]
mod quiet;
#[cfg(feature = "game")]
mod scene;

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
