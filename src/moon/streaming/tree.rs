//! Which tiles to draw, which to build next, and which to forget.

use super::order::Order;
use crate::moon::stage::Viewpoint;
use bevy::math::{BVec3, DVec3, Vec3};
use bevy::platform::collections::{HashMap, HashSet};
use lowgate_terrain::RADIUS;
use lowgate_terrain::tiles::{MAX_LEVEL, Texture, Tile, TileId};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

/// Children are built this much before they are needed.
const PREFETCH: f64 = 1.2;
/// A split tile merges only this much further out. Its children look just like it by then.
const HYSTERESIS: f64 = 1.03;
/// Out of view, ground is kept this coarse, so that turning round shows something.
const OUT_OF_VIEW: f64 = 0.3;
/// No ground is lower, so a ball of this radius hides whatever is behind it.
const SOLID_RADIUS: f64 = RADIUS - 14_000.0;

pub struct Built {
    /// Never reused, whatever the world or the sun.
    pub serial: u64,
    pub parent: Option<u64>,
    pub tile: Tile,
    /// Taken when it is uploaded.
    pub texture: Mutex<Option<Texture>>,
}

impl Built {
    pub fn new(order: &Order, id: TileId, parent: Option<&Self>) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        // Made here, so that the main thread finds it ready.
        order.moon.grain();
        let (tile, texture) = Tile::build(
            &order.moon,
            id,
            parent.map(|parent| &parent.tile),
            order.quality.resolution(),
            order.sun,
        );
        Self {
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            parent: parent.map(|parent| parent.serial),
            tile,
            texture: Mutex::new(Some(texture)),
        }
    }

    /// Whether it, or by its measured error its descendants, may be in the picture.
    pub fn is_in_view(&self, viewpoint: &Viewpoint) -> bool {
        let (mesh, [low, high]) = (&self.tile.mesh, self.tile.mesh.bounds);
        let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| {
            mesh.point(Vec3::select(
                BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0),
                low,
                high,
            ))
        });
        viewpoint.sees(&corners, 2.0 * mesh.error + 0.02 * self.tile.id.size())
            && !self.is_below_horizon(viewpoint.position)
    }

    pub fn is_below_horizon(&self, eye: DVec3) -> bool {
        let (mesh, to_horizon) = (&self.tile.mesh, |distance: f64| {
            (distance * distance - SOLID_RADIUS * SOLID_RADIUS)
                .max(0.0)
                .sqrt()
        });
        let highest =
            mesh.centre.length() + f64::from(mesh.bounds[1].z - mesh.bounds[0].z) + mesh.error;
        mesh.distance(eye) - mesh.error > to_horizon(eye.length()) + to_horizon(highest)
    }
}

/// The tiles for one viewpoint.
#[derive(Default)]
pub struct Selection {
    /// Parents before children, each with whether it is a leaf. The leaves cover the sphere.
    pub tiles: Vec<(Arc<Built>, bool)>,
    /// Tiles in view that are wanted and not yet built.
    pub missing: usize,
    /// The most levels by which ground in view is coarser than wanted.
    pub lag: u32,
    /// Tiles not yet built, most urgent first.
    pub wanted: Vec<(f64, TileId)>,
}

struct Node {
    built: Arc<Built>,
    last_used: u64,
    split: bool,
}

#[derive(Default)]
pub struct Tree {
    nodes: HashMap<TileId, Node>,
    clock: u64,
}

impl Tree {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn get(&self, id: TileId) -> Option<&Arc<Built>> {
        self.nodes.get(&id).map(|node| &node.built)
    }

    /// Drops a tile whose parent has been forgotten or rebuilt meanwhile.
    pub fn insert(&mut self, built: Built) {
        let id = built.tile.id;
        if id
            .parent()
            .and_then(|parent| self.get(parent))
            .map(|parent| parent.serial)
            == built.parent
        {
            self.nodes.entry(id).or_insert(Node {
                built: Arc::new(built),
                last_used: self.clock,
                split: false,
            });
        }
    }

    pub fn select(&mut self, order: &Order) -> Selection {
        self.clock += 1;
        let mut selection = Selection::default();
        selection.wanted.extend(
            TileId::roots()
                .into_iter()
                .filter(|root| !self.nodes.contains_key(root))
                .map(|root| (-1.0, root)),
        );
        selection.missing = selection.wanted.len();
        if selection.missing == 0 {
            TileId::roots()
                .into_iter()
                .for_each(|root| self.visit(root, order, true, &mut selection));
        }
        selection.wanted.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.evict(order.quality.tile_budget());
        selection
    }

    /// Beneath a parent that is not split, `drawn` is false and tiles are only kept fresh.
    fn visit(&mut self, id: TileId, order: &Order, drawn: bool, selection: &mut Selection) {
        let ready = id.level < MAX_LEVEL
            && id
                .children()
                .iter()
                .all(|child| self.nodes.contains_key(child));
        let Some(node) = self.nodes.get_mut(&id) else {
            return;
        };
        node.last_used = self.clock;
        if !drawn {
            return;
        }
        let eye = order.viewpoint.position;
        let reach = (node.built.tile.mesh.distance(eye) - node.built.tile.mesh.error).max(0.0)
            / order.quality.split_distance(id.level);
        let in_view = node.built.is_in_view(&order.viewpoint);
        let wish = if id.level == MAX_LEVEL {
            0.0
        } else if in_view {
            1.0
        } else if order.look_around {
            OUT_OF_VIEW
        } else {
            0.0
        };
        node.split = ready && reach < wish * if node.split { HYSTERESIS } else { 1.0 };
        let split = node.split;
        selection.tiles.push((node.built.clone(), !split));
        if reach
            >= wish
                * if order.look_around {
                    PREFETCH
                } else {
                    HYSTERESIS
                }
        {
            return;
        }
        let needed = in_view && reach < 1.0 && !ready;
        if needed {
            selection.lag = selection
                .lag
                .max((1.0 - reach.max(1e-6).log2()).min(f64::from(MAX_LEVEL - id.level)) as u32);
        }
        for child in id.children() {
            if !self.nodes.contains_key(&child) {
                // Nearest for its size goes first, which is also what looks coarsest.
                selection
                    .wanted
                    .push((reach + if in_view { 0.0 } else { 1.0 }, child));
                selection.missing += usize::from(needed);
            }
            self.visit(child, order, split, selection);
        }
    }

    /// Forgets the tiles longest unused, children before their parents.
    fn evict(&mut self, budget: usize) {
        if self.nodes.len() <= budget {
            return;
        }
        let mut idle: Vec<_> = self
            .nodes
            .iter()
            .filter(|(_, node)| node.last_used < self.clock)
            .map(|(id, node)| (node.last_used, std::cmp::Reverse(*id)))
            .collect();
        idle.sort_unstable();
        let doomed: HashSet<_> = idle
            .iter()
            .take(self.nodes.len() - budget + 16)
            .map(|entry| entry.1.0)
            .collect();
        self.nodes.retain(|id, _| !doomed.contains(id));
    }
}
