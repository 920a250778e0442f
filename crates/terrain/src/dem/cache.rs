//! Blocks of heights kept within a memory budget.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

const BUDGET_SAMPLES: usize = 24 << 20;

pub(super) type Block = Arc<[f32]>;

/// Two generations approximate least-recently-used: when the newer fills, the older is dropped.
#[derive(Default)]
pub(super) struct Cache(Mutex<Generations>);

#[derive(Default)]
struct Generations {
    newer: HashMap<[usize; 3], Block>,
    older: HashMap<[usize; 3], Block>,
    samples: usize,
}

impl Cache {
    /// `make` runs unlocked, so it may use the cache itself.
    pub fn get<E>(&self, key: [usize; 3], make: impl FnOnce() -> Result<Vec<f32>, E>) -> Result<Block, E> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let aged = {
            let mut held = lock();
            if let Some(block) = held.newer.get(&key) {
                return Ok(block.clone());
            }
            held.older.remove(&key)
        };
        let block = match aged {
            Some(block) => block,
            None => make()?.into(),
        };
        let mut held = lock();
        if held.samples > BUDGET_SAMPLES / 2 {
            (held.older, held.samples) = (std::mem::take(&mut held.newer), 0);
        }
        held.samples += block.len();
        held.newer.insert(key, block.clone());
        Ok(block)
    }
}
