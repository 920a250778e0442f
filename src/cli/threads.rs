//! The `--threads` flag.

use anyhow::Result;

pub fn use_threads(threads: Option<u16>) -> Result<()> {
    Ok(rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0).into())
        .build_global()?)
}
