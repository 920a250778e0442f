//! Blocks of heights kept within a memory budget.
//!
//! Two generations approximate least-recently-used: when the newer fills, the older is dropped.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const BUDGET_SAMPLES: usize = 24 << 20;

pub(super) type Block = Arc<[f32]>;

#[derive(Default)]
pub(super) struct Cache(Mutex<Generations>);

#[derive(Default)]
struct Generations {
    newer: HashMap<[usize; 3], Block>,
    older: HashMap<[usize; 3], Block>,
    /// The samples in `newer`.
    samples: usize,
}

impl Cache {
    /// `make` runs unlocked, so it may use the cache itself.
    pub fn get<E>(
        &self,
        key: [usize; 3],
        make: impl FnOnce() -> Result<Vec<f32>, E>,
    ) -> Result<Block, E> {
        let aged = {
            let mut held = self.lock();
            if let Some(block) = held.newer.get(&key) {
                return Ok(block.clone());
            }
            held.older.remove(&key)
        };
        let block = match aged {
            Some(block) => block,
            None => make()?.into(),
        };
        let mut held = self.lock();
        if held.samples > BUDGET_SAMPLES / 2 {
            held.older = std::mem::take(&mut held.newer);
            held.samples = 0;
        }
        held.samples += block.len();
        held.newer.insert(key, block.clone());
        Ok(block)
    }

    fn lock(&self) -> MutexGuard<'_, Generations> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
