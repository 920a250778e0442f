//! Bounded stores of what has been computed for cells of the cube-sphere.

use glam::DVec3;
use hashbrown::HashMap;
use lowgate_terrain::cube;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A face, and coordinates of ±1 on it.
pub(super) type Place = (usize, f64, f64);

/// A square of a face that has 2^`level` a side.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub level: u8,
    pub face: u8,
    pub index: [u32; 2],
}

impl Cell {
    /// The cell that holds `place`, and the share of the way across it along each axis.
    #[inline]
    pub fn at(level: u8, (face, a, b): Place) -> (Self, [f64; 2]) {
        let count = 1_u32 << level;
        let [x, y] = [a, b].map(|x| (x + 1.0) * 0.5 * f64::from(count));
        let index = [(x as u32).min(count - 1), (y as u32).min(count - 1)];
        (
            Self {
                level,
                face: face as u8,
                index,
            },
            [x - f64::from(index[0]), y - f64::from(index[1])],
        )
    }

    pub fn middle(self) -> DVec3 {
        let [a, b] = self
            .index
            .map(|index| (f64::from(index) + 0.5) / f64::from(1 << (self.level - 1)) - 1.0);
        cube::direction(self.face.into(), a, b)
    }

    /// Levels up to 28 fit.
    fn packed(self) -> u64 {
        u64::from(self.level << 3 | self.face) << 56
            | u64::from(self.index[0]) << 28
            | u64::from(self.index[1])
    }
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
    pub fn peek(&self, cell: Cell) -> Option<&Arc<T>> {
        self.recent.get(&cell.packed())
    }

    pub fn get(&mut self, cell: Cell) -> Option<Arc<T>> {
        self.peek(cell).cloned().or_else(|| {
            self.older
                .remove(&cell.packed())
                .map(|value| self.insert(cell, value))
        })
    }

    pub fn insert(&mut self, cell: Cell, value: Arc<T>) -> Arc<T> {
        if self.recent.len() == self.generation {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent.insert(cell.packed(), value.clone());
        value
    }
}

/// A cache that threads share.
pub(super) struct Pool<T: ?Sized>(Mutex<Cache<T>>);

impl<T: ?Sized> Pool<T> {
    pub fn new(generation: usize) -> Self {
        Self(Mutex::new(Cache::new(generation)))
    }

    fn lock(&self) -> MutexGuard<'_, Cache<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn holds(&self, cell: Cell) -> bool {
        self.lock().get(cell).is_some()
    }

    /// `make` runs unlocked.
    pub fn get(&self, cell: Cell, make: impl FnOnce() -> Arc<T>) -> Arc<T> {
        let held = self.lock().get(cell);
        held.unwrap_or_else(|| {
            let made = make();
            self.lock().insert(cell, made)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_stays_in_use_is_kept_and_the_rest_is_forgotten() {
        let (mut cache, cell) = (Cache::<u32>::new(4), |column| Cell {
            level: 9,
            face: 5,
            index: [column, 3],
        });
        for column in 0..100 {
            cache.insert(cell(column), column.into());
            assert_eq!(cache.get(cell(0)).as_deref(), Some(&0));
        }
        assert!(cache.get(cell(99)).is_some() && cache.get(cell(90)).is_none());
    }
}
