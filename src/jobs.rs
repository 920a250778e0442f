//! Work that must not hold up a frame.

use std::sync::{Arc, Mutex};

/// At most one piece of work on a background thread.
pub struct Job<T>(Option<Arc<Mutex<Option<T>>>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    /// The result of any earlier work is dropped.
    pub fn start(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        let slot = self.0.insert(Arc::default()).clone();
        std::thread::spawn(move || {
            let result = work();
            slot.lock().into_iter().next().map(|mut slot| slot.replace(result));
        });
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// The result, once.
    pub fn finished(&mut self) -> Option<T> {
        let result = self.0.as_ref()?.lock().ok()?.take()?;
        self.0 = None;
        Some(result)
    }
}
