//! Bounded stores of what has been computed for tiles of the cube-sphere.
//!
//! A cache has two generations. Whatever is used goes into the recent one. When that is full it
//! becomes the older one, and what was in the older one is forgotten. This comes close to dropping
//! the least recently used, and a hit costs no bookkeeping.

use hashbrown::HashMap;
use lowgate_terrain::tiles::TileId;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Packs a tile into one word, which is quick to hash. Levels up to 28 fit.
#[inline]
fn key(tile: TileId) -> u64 {
    let [column, row] = tile.place;
    let level_and_face = tile.level << 3 | tile.face;
    u64::from(level_and_face) << 56 | u64::from(column) << 28 | u64::from(row)
}

/// Keeps at least the `generation` values last used, and at most twice as many.
pub(super) struct Cache<T: ?Sized> {
    generation: usize,
    recent: HashMap<u64, Arc<T>>,
    older: HashMap<u64, Arc<T>>,
}

impl<T: ?Sized> Cache<T> {
    pub fn new(generation: usize) -> Self {
        Self {
            generation,
            recent: HashMap::default(),
            older: HashMap::default(),
        }
    }

    /// Looks among the recently used alone.
    #[inline]
    pub fn peek(&self, tile: TileId) -> Option<&Arc<T>> {
        self.recent.get(&key(tile))
    }

    pub fn get(&mut self, tile: TileId) -> Option<Arc<T>> {
        if let Some(value) = self.peek(tile) {
            return Some(value.clone());
        }
        let value = self.older.remove(&key(tile))?;
        Some(self.insert(tile, value))
    }

    pub fn insert(&mut self, tile: TileId, value: Arc<T>) -> Arc<T> {
        if self.recent.len() == self.generation {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent.insert(key(tile), value.clone());
        value
    }
}

/// A cache that threads share.
pub(super) struct Pool<T: ?Sized> {
    cache: Mutex<Cache<T>>,
}

impl<T: ?Sized> Pool<T> {
    pub fn new(generation: usize) -> Self {
        Self {
            cache: Mutex::new(Cache::new(generation)),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Cache<T>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn holds(&self, tile: TileId) -> bool {
        self.lock().get(tile).is_some()
    }

    /// The stored value, or else a new one. `make` runs unlocked, so that no other thread waits.
    pub fn get(&self, tile: TileId, make: impl FnOnce() -> Arc<T>) -> Arc<T> {
        let held = self.lock().get(tile);
        held.unwrap_or_else(|| {
            let made = make();
            self.lock().insert(tile, made)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_stays_in_use_is_kept_and_the_rest_is_forgotten() {
        let mut cache = Cache::<u32>::new(4);
        let tile = |column| TileId {
            level: 9,
            face: 5,
            place: [column, 3],
        };
        for column in 0..100 {
            cache.insert(tile(column), column.into());
            assert_eq!(cache.get(tile(0)).as_deref(), Some(&0));
        }
        assert!(cache.get(tile(99)).is_some() && cache.get(tile(90)).is_none());
    }
}
