//! The terrain lab's undo and redo.

use lowgate_terrain::World;

const MOST_STEPS: usize = 200;

#[derive(Default)]
pub struct History {
    /// The last is the world as it was last noted.
    done: Vec<World>,
    undone: Vec<World>,
}

impl History {
    /// Makes a step of whatever has changed since the last.
    pub fn note(&mut self, world: &World) {
        if self.done.last() == Some(world) {
            return;
        }
        self.done.push(world.clone());
        self.undone.clear();
        let excess = self.done.len().saturating_sub(MOST_STEPS);
        self.done.drain(..excess);
    }

    pub fn can_undo(&self) -> bool {
        self.done.len() > 1
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self, world: &mut World) {
        self.note(world);
        if let [.., before, _] = &self.done[..] {
            world.clone_from(before);
            self.undone.extend(self.done.pop());
        }
    }

    pub fn redo(&mut self, world: &mut World) {
        self.note(world);
        if let Some(after) = self.undone.pop() {
            world.clone_from(&after);
            self.done.push(after);
        }
    }
}
