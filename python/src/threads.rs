//! Worker threads. A forked process inherits a pool but none of its threads, and would wait on them
//! for ever, so each process makes its own.

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Going to sleep and being woken takes longer than most jobs do, so a thread first waits this long
/// awake.
const LONGEST_SPIN: Duration = Duration::from_millis(1);

/// This process's pool. The caller holds the GIL, so no other thread can fork while the lock is
/// taken.
pub fn pool(_: Python) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut held = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if let Some((_, pool)) = held.filter(|(owner, _)| *owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyOSError::new_err(error.to_string()))?;
    // A pool is never dropped, since one that was inherited has no threads to stop.
    let pool = &*Box::leak(Box::new(pool));
    *held = Some((process, pool));
    Ok(pool)
}

/// Runs `work` on every job. The calling thread starts at once, and up to `helpers` of the pool's
/// threads take jobs as they wake.
pub fn share<T>(
    pool: &ThreadPool,
    helpers: usize,
    jobs: impl Iterator<Item = T> + Send,
    work: impl Fn(T) + Sync,
) {
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).for_each(&work);
    let helpers = helpers.min(pool.current_num_threads() - 1);
    let finished = AtomicUsize::new(0);
    pool.in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| {
                drain();
                rayon::spawn(stay_awake);
                finished.fetch_add(1, Ordering::Relaxed);
            });
        }
        drain();
        let begun = Instant::now();
        while finished.load(Ordering::Relaxed) < helpers && begun.elapsed() < LONGEST_SPIN {
            std::thread::yield_now();
        }
    });
}

/// Keeps a thread of the pool from sleeping, in case the next batch comes soon.
fn stay_awake() {
    let begun = Instant::now();
    while rayon::yield_now() == Some(rayon::Yield::Idle) && begun.elapsed() < LONGEST_SPIN {
        std::thread::yield_now();
    }
}
