//! The thread that owns the tree and feeds the workers.
//!
//! It sleeps until an order or a finished tile arrives. Then it selects tiles for the newest order,
//! hands the most urgent requests to the workers, and reports the selection to the main thread.
//!
//! A tile is good for only one world, sun and quality, and the tiles of one such choice are an
//! *edition*. When the choice changes, a second edition is built behind the one on show and takes
//! its place whole, so that there is never a hole or a patchwork.
//!
//! A moving sun would begin one edition after another, and none would have time to become fine. So
//! while it moves, the edition on show is served first, and gives way only to a complete one.

use super::built::Built;
use super::order::Order;
use super::tree::{Selection, Tree};
use bevy::platform::collections::HashSet;
use bevy::prelude::Entity;
use lowgate_terrain::RADIUS;
use lowgate_terrain::tiles::TileId;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long the old ground may stand in while a changed one is built.
const CHANGEOVER: Duration = Duration::from_secs(4);
/// One to build and one to go on with. More would go stale in the queue as the camera moves.
const TILES_PER_WORKER: usize = 2;
/// Below this height in metres, the ground of another seed is no stand-in.
const NEAR_GROUND: f64 = 50_000.0;
/// A camera that moves more metres than this between two orders has cut to another place.
const CUT_DISTANCE: f64 = 20_000.0;

pub enum Message {
    Order(Order),
    Built {
        edition: u64,
        /// The tile, or the panic that its worker met.
        outcome: std::thread::Result<Box<Built>>,
    },
    Stop,
}

/// The coordinator's answer to an order.
pub struct Report {
    /// One for each of the order's views.
    pub selections: Vec<Selection>,
    /// What the tiles were selected for. During a changeover, this has the old world and sun.
    pub order: Order,
    /// Whether another edition is being built to replace this one.
    pub is_changing_over: bool,
    /// How many tiles are held, drawn or not.
    pub cached: usize,
}

impl Report {
    pub fn selection_for(&self, camera: Entity) -> Option<&Selection> {
        let mut selections = self.selections.iter();
        selections.find(|selection| selection.view.camera == camera)
    }
}

/// Holds the newest report until the main thread takes it.
pub type ReportSlot = Arc<Mutex<Option<Report>>>;

/// Runs until told to stop. The workers send their tiles to `outbox`, which must lead to `inbox`.
pub fn run(
    workers: usize,
    inbox: &Receiver<Message>,
    outbox: Sender<Message>,
    slot: &ReportSlot,
) -> anyhow::Result<()> {
    defer_to_frames();
    let mut coordinator = Coordinator {
        workers: Workers::start(workers, outbox)?,
        editions: Vec::new(),
        editions_begun: 0,
    };
    let mut newest: Option<Order> = None;
    while let Ok(first) = inbox.recv() {
        let mut has_jumped = false;
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Stop => return Ok(()),
                Message::Order(order) => {
                    if let Some(previous) = &newest {
                        has_jumped |= is_elsewhere(previous, &order);
                    }
                    newest = Some(order);
                }
                Message::Built { edition, outcome } => {
                    let built = outcome.unwrap_or_else(|panic| resume_unwind(panic));
                    coordinator.accept(edition, *built);
                }
            }
        }
        let Some(order) = &newest else {
            continue;
        };
        if has_jumped {
            coordinator.drop_stand_ins(order);
        }
        if let Some(report) = coordinator.answer(order) {
            publish(report, slot);
        }
    }
    Ok(())
}

/// Whether the old ground is no stand-in for the new: another seed, or a cut to another place.
fn is_elsewhere(old: &Order, new: &Order) -> bool {
    let is_reseeded = old.moon.world().seed != new.moon.world().seed;
    old.views.iter().any(|old_view| {
        let old_eye = old_view.viewpoint.position;
        let is_near_ground = old_eye.length() < RADIUS + NEAR_GROUND;
        let new_view = new.views.iter().find(|view| view.camera == old_view.camera);
        let moved = new_view.map_or(0.0, |view| view.viewpoint.position.distance(old_eye));
        let is_cut = moved > CUT_DISTANCE;
        let can_stand_in = old.same_tiles(new) || old.is_outrun_by_sun(new);
        (is_near_ground && is_reseeded) || (is_cut && !can_stand_in)
    })
}

fn has_ground(selections: &[Selection]) -> bool {
    selections
        .iter()
        .all(|selection| !selection.tiles.is_empty())
}

fn is_complete(selections: &[Selection]) -> bool {
    selections.iter().all(|selection| selection.missing == 0)
}

fn publish(report: Report, slot: &ReportSlot) {
    let Ok(mut slot) = slot.lock() else {
        return;
    };
    let stale = slot.replace(report);
    // Freeing a report's tiles takes time, so the lock is released first.
    drop(slot);
    drop(stale);
}

struct Coordinator {
    workers: Workers,
    /// The edition on show and, during a changeover, the one that will replace it.
    editions: Vec<Edition>,
    editions_begun: u64,
}

impl Coordinator {
    /// Takes a tile from a worker. It is dropped if its edition has gone.
    fn accept(&mut self, edition_number: u64, built: Built) {
        self.workers.tiles_out -= 1;
        let mut editions = self.editions.iter_mut();
        if let Some(edition) = editions.find(|edition| edition.number == edition_number) {
            edition.building.remove(&built.tile.id);
            edition.tree.insert(built);
        }
    }

    fn drop_stand_ins(&mut self, order: &Order) {
        self.editions
            .retain(|edition| edition.order.same_tiles(order));
    }

    /// Sets the workers going, and reports what to draw if there is anything yet.
    fn answer(&mut self, order: &Order) -> Option<Report> {
        let mut selections = self.select(order);
        // An edition that is about to be replaced is not worth adding to.
        let shown_must_last = self.editions[0].order.is_outrun_by_sun(order);
        let served = if shown_must_last && !is_complete(&selections[0]) {
            0
        } else {
            self.editions.len() - 1
        };
        self.workers
            .feed(&mut self.editions[served], &selections[served]);

        let selections = selections.swap_remove(0);
        if !has_ground(&selections) {
            return None;
        }
        Some(Report {
            order: self.editions[0].order.clone(),
            is_changing_over: self.editions.len() > 1,
            cached: self.editions.iter().map(|edition| edition.tree.len()).sum(),
            selections,
        })
    }

    /// Brings the editions up to date with the order, and gives the selections of each.
    fn select(&mut self, order: &Order) -> Vec<Vec<Selection>> {
        loop {
            if self.needs_new_edition(order) {
                self.editions_begun += 1;
                self.editions.push(Edition::new(self.editions_begun, order));
            }
            let mut selections = Vec::new();
            for edition in &mut self.editions {
                edition.order.views = order.views.clone();
                edition.order.cameras_may_move = order.cameras_may_move;
                selections.push(edition.tree.select(&edition.order));
            }
            if let [shown, successor] = &self.editions[..]
                && successor.can_take_over(&selections[1], shown.order.is_outrun_by_sun(order))
            {
                // The order may have changed again since the successor was begun, so go round again.
                self.editions.remove(0);
            } else {
                return selections;
            }
        }
    }

    /// A changeover is finished before another is begun, or a moving sun would never show.
    fn needs_new_edition(&self, order: &Order) -> bool {
        match &self.editions[..] {
            [] => true,
            [shown] => !shown.order.same_tiles(order),
            _ => false,
        }
    }
}

/// The tiles of one world, sun and quality.
struct Edition {
    number: u64,
    order: Order,
    tree: Tree,
    /// The tiles that are with the workers.
    building: HashSet<TileId>,
    begun: Instant,
}

impl Edition {
    fn new(number: u64, order: &Order) -> Self {
        Self {
            number,
            order: order.clone(),
            tree: Tree::default(),
            building: HashSet::new(),
            begun: Instant::now(),
        }
    }

    fn can_take_over(&self, selections: &[Selection], can_wait: bool) -> bool {
        let is_overdue = !can_wait && self.begun.elapsed() > CHANGEOVER;
        is_complete(selections) || (is_overdue && has_ground(selections))
    }
}

/// The threads that build tiles.
struct Workers {
    pool: ThreadPool,
    outbox: Sender<Message>,
    /// Tiles handed out and not yet returned.
    tiles_out: usize,
    most_tiles_out: usize,
}

impl Workers {
    fn start(count: usize, outbox: Sender<Message>) -> anyhow::Result<Self> {
        let pool = ThreadPoolBuilder::new()
            .num_threads(count)
            .thread_name(|index| format!("tiles-{index}"))
            .build()?;
        Ok(Self {
            pool,
            outbox,
            tiles_out: 0,
            most_tiles_out: TILES_PER_WORKER * count,
        })
    }

    /// Hands out as many of the most urgent requests as there is room for, whichever camera made them.
    fn feed(&mut self, edition: &mut Edition, selections: &[Selection]) {
        let mut requests: Vec<_> = selections
            .iter()
            .flat_map(|selection| &selection.requests)
            .collect();
        requests.sort_by(|a, b| a.rank.total_cmp(&b.rank));
        for request in requests {
            if self.tiles_out == self.most_tiles_out {
                break;
            }
            if !edition.building.contains(&request.id) {
                self.build(edition, request.id);
            }
        }
    }

    fn build(&mut self, edition: &mut Edition, id: TileId) {
        edition.building.insert(id);
        self.tiles_out += 1;

        let order = edition.order.clone();
        let parent = edition.tree.parent_of(id).cloned();
        let edition = edition.number;
        let outbox = self.outbox.clone();
        self.pool.spawn_fifo(move || {
            let build = || Box::new(Built::new(&order, id, parent.as_deref()));
            // Left alone, a panic in one of rayon's threads would abort the program.
            let outcome = catch_unwind(AssertUnwindSafe(build));
            drop(outbox.send(Message::Built { edition, outcome }));
        });
    }
}

/// Linux lets a thread that wakes take the core of the thread that woke it, which would stop a frame
/// for as long as a tile takes. Batch threads wait their turn, and so do the threads that they start.
fn defer_to_frames() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::{NormalThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};
        /// On the crate's scale, a niceness of 0.
        const USUAL_PRIORITY: u8 = 47;
        let thread = thread_priority::thread_native_id();
        let policy = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
        if let Ok(priority) = ThreadPriority::try_from(USUAL_PRIORITY) {
            // Where this is not allowed, streaming works all the same.
            drop(thread_priority::set_thread_priority_and_policy(
                thread, priority, policy,
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{order, smooth_moon, viewpoint};
    use super::*;
    use bevy::math::DQuat;
    use lowgate_terrain::Site;

    /// Every changeover is made overdue, as on a machine that is far too slow for the sun.
    #[test]
    fn under_a_moving_sun_the_ground_becomes_fine_and_stays_so() {
        let (outbox, inbox) = std::sync::mpsc::channel();
        let mut coordinator = Coordinator {
            workers: Workers::start(1, outbox).unwrap(),
            editions: Vec::new(),
            editions_begun: 0,
        };
        let moon = smooth_moon();
        let mut order = order(&moon, viewpoint(&moon, &Site::default(), 200e3, -90.0));
        order.sun_is_moving = true;
        let mut has_been_fine = false;
        while coordinator.editions_begun < 4 {
            order.sun = DQuat::from_rotation_z(1e-3) * order.sun;
            for edition in &mut coordinator.editions {
                edition.begun = Instant::now() - 2 * CHANGEOVER;
            }
            if let Some(report) = coordinator.answer(&order) {
                let is_fine = is_complete(&report.selections);
                assert!(is_fine || !has_been_fine);
                has_been_fine = is_fine;
            }
            if let Message::Built { edition, outcome } = inbox.recv().unwrap() {
                coordinator.accept(edition, *outcome.unwrap());
            }
        }
        assert!(has_been_fine);
    }
}
