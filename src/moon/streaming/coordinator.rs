//! The thread that owns the tree and feeds the workers.
//!
//! It sleeps until an order or a finished tile arrives. Then it selects tiles for the newest order,
//! hands the most urgent requests to the workers, and reports the selection to the main thread.
//!
//! A tile is good for only one world, sun and quality, and the tiles of one such choice are an
//! *edition*. When the choice changes, a second edition is built behind the one on show and takes
//! its place whole, so that there is never a hole or a patchwork.

use super::built::Built;
use super::order::Order;
use super::tree::{Selection, Tree};
use bevy::platform::collections::HashSet;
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
    Order {
        number: u64,
        order: Box<Order>,
    },
    Built {
        edition: u64,
        /// The tile, or the panic that its worker met.
        outcome: std::thread::Result<Box<Built>>,
    },
    Stop,
}

/// The coordinator's answer to an order.
pub struct Report {
    pub selection: Selection,
    /// What the tiles were selected for. During a changeover, this has the old world and sun.
    pub order: Order,
    pub order_number: u64,
    /// Whether everything that the order asks for in view is here.
    pub complete: bool,
    /// How many tiles are held, drawn or not.
    pub cached: usize,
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
    };
    let mut newest: Option<(u64, Order)> = None;
    while let Ok(first) = inbox.recv() {
        let mut has_jumped = false;
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Stop => return Ok(()),
                Message::Order { number, order } => {
                    if let Some((_, previous)) = &newest {
                        has_jumped |= is_elsewhere(previous, &order);
                    }
                    newest = Some((number, *order));
                }
                Message::Built { edition, outcome } => {
                    let built = outcome.unwrap_or_else(|panic| resume_unwind(panic));
                    coordinator.accept(edition, *built);
                }
            }
        }
        let Some((number, order)) = &newest else {
            continue;
        };
        if has_jumped {
            coordinator.drop_stand_ins(order);
        }
        if let Some(report) = coordinator.answer(*number, order) {
            publish(report, slot);
        }
    }
    Ok(())
}

/// Whether the old ground is no stand-in for the new: another seed, or a cut to another place.
fn is_elsewhere(old: &Order, new: &Order) -> bool {
    let old_eye = old.viewpoint.position;
    let is_near_ground = old_eye.length() < RADIUS + NEAR_GROUND;
    let is_reseeded = old.moon.world().seed != new.moon.world().seed;
    let is_cut = old_eye.distance(new.viewpoint.position) > CUT_DISTANCE;
    (is_near_ground && is_reseeded) || (is_cut && !old.same_tiles(new))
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
    fn answer(&mut self, order_number: u64, order: &Order) -> Option<Report> {
        let mut selections = self.select(order_number, order);
        // Only the newest edition is worth adding to.
        if let Some(edition) = self.editions.last_mut()
            && let Some(selection) = selections.last()
        {
            self.workers.feed(edition, selection);
        }

        let selection = selections.swap_remove(0);
        if selection.tiles.is_empty() {
            return None;
        }
        Some(Report {
            order: self.editions[0].order.clone(),
            order_number,
            complete: self.editions.len() == 1 && selection.missing == 0,
            cached: self.editions.iter().map(|edition| edition.tree.len()).sum(),
            selection,
        })
    }

    /// Brings the editions up to date with the order, and gives a selection for each.
    fn select(&mut self, order_number: u64, order: &Order) -> Vec<Selection> {
        loop {
            if self.needs_new_edition(order) {
                self.editions.push(Edition::new(order_number, order));
            }
            let mut selections = Vec::new();
            for edition in &mut self.editions {
                edition.order.viewpoint = order.viewpoint;
                selections.push(edition.tree.select(&edition.order));
            }
            if let [_, successor] = &self.editions[..]
                && successor.can_take_over(&selections[1])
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
    /// The number of the order that began it.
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

    fn can_take_over(&self, selection: &Selection) -> bool {
        let is_complete = selection.missing == 0;
        let is_overdue = self.begun.elapsed() > CHANGEOVER;
        is_complete || (is_overdue && !selection.tiles.is_empty())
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

    /// Hands out as many of the most urgent requests as there is room for.
    fn feed(&mut self, edition: &mut Edition, selection: &Selection) {
        for request in &selection.requests {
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
