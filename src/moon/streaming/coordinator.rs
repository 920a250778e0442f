//! The thread that owns the tree and feeds the workers.

use super::order::Order;
use super::tree::{Built, Selection, Tree};
use crate::moon::jobs::{Failures, Job};
use bevy::platform::collections::HashSet;
use bevy::prelude::Resource;
use lowgate_terrain::tiles::TileId;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long the old ground may stand in while a changed one is built.
const CHANGEOVER: Duration = Duration::from_secs(4);

pub struct Report {
    pub selection: Selection,
    pub order: Order,
    /// The number of the order that it answers.
    pub number: u64,
    /// Whether everything that order asks for in view is here.
    pub complete: bool,
    pub cached: usize,
}

enum Message {
    Order(u64, Box<Order>),
    /// A tile for the edition of this number, or the panic that its worker met.
    Built(u64, std::thread::Result<Box<Built>>),
    Stop,
}

#[derive(Resource)]
pub struct Streamer {
    messages: Sender<Message>,
    report: Arc<Mutex<Option<Report>>>,
    last: Option<Order>,
    coordinator: Job<()>,
    pub orders: u64,
}

impl Streamer {
    pub fn start(workers: usize) -> Self {
        let ((messages, inbox), report) = (mpsc::channel(), Arc::default());
        let (outbox, slot) = (messages.clone(), Arc::clone(&report));
        let mut coordinator = Job::default();
        coordinator.start("building the ground's tiles", move || {
            coordinate(workers, &inbox, &outbox, &slot)
        });
        Self {
            messages,
            report,
            last: None,
            coordinator,
            orders: 0,
        }
    }

    /// The coordinator ends early only if it or a worker has failed.
    pub fn watch(&mut self, failures: &mut Failures) {
        self.coordinator.succeeded(failures);
    }

    pub fn order(&mut self, order: Order) {
        if !self
            .last
            .as_ref()
            .is_some_and(|last| last.same_tiles(&order) && last.viewpoint == order.viewpoint)
        {
            self.orders += 1;
            drop(self.messages.send(Message::Order(
                self.orders,
                Box::new(self.last.insert(order).clone()),
            )));
        }
    }

    /// The newest report, if there is one that has not been taken. It never waits.
    pub fn take(&self) -> Option<Report> {
        self.report.try_lock().ok()?.take()
    }
}

impl Drop for Streamer {
    fn drop(&mut self) {
        drop(self.messages.send(Message::Stop));
    }
}

/// The tiles of one world, sun and quality.
struct Edition {
    number: u64,
    order: Order,
    tree: Tree,
    building: HashSet<TileId>,
    begun: Instant,
}

/// When the world or the sun changes, a second edition is built behind the one on show and takes
/// its place whole, so that there is never a hole or a patchwork.
fn coordinate(
    workers: usize,
    inbox: &Receiver<Message>,
    outbox: &Sender<Message>,
    slot: &Mutex<Option<Report>>,
) -> anyhow::Result<()> {
    defer_to_frames();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(workers)
        .thread_name(|index| format!("tiles-{index}"))
        .build()?;
    let (mut editions, mut wish, mut busy) = (Vec::<Edition>::new(), None, 0);
    while let Ok(first) = inbox.recv() {
        let mut jumped = false;
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Stop => return Ok(()),
                Message::Order(number, order) => {
                    jumped |= wish
                        .as_ref()
                        .is_some_and(|(_, old): &(u64, Order)| is_elsewhere(old, &order));
                    wish = Some((number, *order));
                }
                Message::Built(number, built) => {
                    let built = built.unwrap_or_else(|panic| resume_unwind(panic));
                    busy -= 1;
                    if let Some(edition) =
                        editions.iter_mut().find(|edition| edition.number == number)
                    {
                        edition.building.remove(&built.tile.id);
                        edition.tree.insert(*built);
                    }
                }
            }
        }
        let Some((number, order)) = &wish else {
            continue;
        };
        if jumped {
            editions.retain(|edition| edition.order.same_tiles(order));
        }
        let mut selections = Vec::new();
        loop {
            if editions.len() < 2
                && !editions
                    .last()
                    .is_some_and(|edition| edition.order.same_tiles(order))
            {
                editions.push(Edition {
                    number: *number,
                    order: order.clone(),
                    tree: Tree::default(),
                    building: HashSet::new(),
                    begun: Instant::now(),
                });
            }
            selections.clear();
            for edition in &mut editions {
                edition.order.viewpoint = order.viewpoint;
                selections.push(edition.tree.select(&edition.order));
            }
            match (&editions[..], &selections[..]) {
                ([_, next], [_, fresh])
                    if fresh.missing == 0
                        || (next.begun.elapsed() > CHANGEOVER && !fresh.tiles.is_empty()) =>
                {
                    drop(editions.remove(0))
                }
                _ => break,
            }
        }
        // Requests are made afresh each time and only two a worker are out, so none goes stale.
        if let (Some(edition), Some(selection)) = (editions.last_mut(), selections.last()) {
            let unclaimed: Vec<_> = selection
                .wanted
                .iter()
                .map(|wanted| wanted.1)
                .filter(|id| !edition.building.contains(id))
                .take(2 * workers - busy)
                .collect();
            for id in unclaimed {
                edition.building.insert(id);
                busy += 1;
                let (order, number, parent, outbox) = (
                    edition.order.clone(),
                    edition.number,
                    id.parent()
                        .and_then(|parent| edition.tree.get(parent))
                        .cloned(),
                    outbox.clone(),
                );
                pool.spawn_fifo(move || {
                    // Left alone, a panic in one of rayon's threads would abort the program.
                    let built = catch_unwind(AssertUnwindSafe(|| {
                        Box::new(Built::new(&order, id, parent.as_deref()))
                    }));
                    drop(outbox.send(Message::Built(number, built)));
                });
            }
        }
        let (shown, selection) = (&editions[0], selections.swap_remove(0));
        if !selection.tiles.is_empty() {
            let complete = editions.len() == 1 && selection.missing == 0;
            let report = Report {
                selection,
                order: shown.order.clone(),
                number: *number,
                complete,
                cached: editions.iter().map(|edition| edition.tree.len()).sum(),
            };
            let stale = slot.lock().ok().and_then(|mut slot| slot.replace(report));
            drop(stale);
        }
    }
    Ok(())
}

/// Linux lets a thread that wakes take the core of the thread that woke it, which would stop a frame
/// for as long as a tile takes. Batch threads wait their turn, and so do the threads that they start.
fn defer_to_frames() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::{NormalThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};
        /// On the crate's scale, a niceness of 0.
        const USUAL: u8 = 47;
        let (thread, policy) = (
            thread_priority::thread_native_id(),
            ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch),
        );
        if let Ok(priority) = ThreadPriority::try_from(USUAL) {
            // Where this is not allowed, streaming works all the same.
            drop(thread_priority::set_thread_priority_and_policy(
                thread, priority, policy,
            ));
        }
    }
}

/// Whether the old ground is no stand-in for the new: another seed, or a cut to another place.
fn is_elsewhere(old: &Order, new: &Order) -> bool {
    let near_ground = old.viewpoint.position.length() < lowgate_terrain::RADIUS + 50_000.0;
    (near_ground && old.moon.world().seed != new.moon.world().seed)
        || (!old.same_tiles(new)
            && old.viewpoint.position.distance(new.viewpoint.position) > 20_000.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workers_panic_is_reported() {
        let mut streamer = Streamer::start(1);
        streamer
            .messages
            .send(Message::Built(0, Err(Box::new("a tile went wrong"))))
            .unwrap();
        let mut failures = Failures::default();
        while streamer.coordinator.is_running() {
            streamer.watch(&mut failures);
        }
        assert!(
            failures.0[0]
                .to_string()
                .contains("tiles: a tile went wrong")
        );
    }
}
