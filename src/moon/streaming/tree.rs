//! Chooses which tiles to draw, which to build next, and which to forget.
//!
//! The Moon is six square faces. Each is the root of a quadtree, in which a tile splits into four
//! children of half its width. [`Tree`] holds the tiles that have been built so far, and
//! [`Tree::select`] walks down from the roots once for each camera, taking these steps at each tile:
//!
//! 1. **Measure its range.** This is the eye's distance from the tile, divided by the split
//!    distance of the tile's level. A range under 1 means that the tile looks too coarse.
//! 2. **Find its split range.** This is 1 for a tile in view. Out of view it is smaller, and no lens
//!    lengthens the split distance, so that the ground there stays coarse.
//! 3. **Split it** if it is within its split range and all four children are built. Otherwise it is
//!    a leaf and is drawn itself, so the leaves always cover the sphere exactly once. A tile that
//!    is split stays so until a little beyond that range.
//! 4. **Ask for its children** if it is within its split range, or nearly so. Those that are not
//!    built yet are requested: first those in view, and of those, the least range first.
//!
//! Every tile that a walk touches is marked as used by its camera. When the tree holds more than its
//! budget, it forgets the tiles that have gone unused for longest. If those in use are too many by
//! themselves, the camera's [`Allowance`] shortens its split distances. When a camera goes, it forgets
//! those that no other has used.
//!
//! The tree builds nothing itself. Its owner builds what was requested, inserts it and selects
//! again, so the ground sharpens one level at a time.

use super::allowance::{Allowance, Demand};
use super::built::Built;
use super::order::{Order, View};
use crate::moon::reach::Reach;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::Entity;
use lowgate_terrain::tiles::{MAX_LEVEL, TileId};
use std::cmp::Reverse;
use std::sync::Arc;

/// The split range of a tile in view.
const SPLIT_IN_VIEW: f64 = 1.0;
/// The split range of a tile out of view. It is above zero so that turning round shows something.
const SPLIT_OUT_OF_VIEW: f64 = 0.3;
/// A split range that no tile is ever within.
const SPLIT_NEVER: f64 = 0.0;
/// A split tile merges only at this multiple of its split range, so that it does not flicker. Its
/// children have morphed to its shape by then.
const MERGE_MARGIN: f64 = 1.03;
/// Children are requested at this multiple of the split range, so that they are ready in time.
const PREFETCH_MARGIN: f64 = 1.2;

/// The rank of a request for a root. Nothing can be drawn without the roots, so they go first.
const ROOT_RANK: f64 = -1.0;
/// Added to the rank of a request out of view, so that it waits for those needed in view.
const OUT_OF_VIEW_PENALTY: f64 = 1.0;

/// Keeps the logarithm of a range finite when the eye is inside the tile's bounds.
const LEAST_RANGE: f64 = 1e-6;
/// Tiles forgotten beyond what the budget demands, so that not every selection has to evict.
const EVICTION_SLACK: usize = 16;

/// The tiles for one camera.
pub struct Selection {
    pub view: View,
    /// What the view wants, or as much of that as the budget allows.
    pub reach: Reach,
    /// Parents come before their children.
    pub tiles: Vec<Selected>,
    /// Tiles to build.
    pub requests: Vec<Request>,
    /// How many of the requests the picture needs now. The rest are ahead of need or out of view.
    pub missing: usize,
    /// The most levels by which ground in view is coarser than it should be.
    pub lag: u32,
    /// Built tiles that are not drawn yet, but soon may be.
    in_waiting: usize,
}

impl Selection {
    fn demand(&self, budget: usize) -> Demand {
        let tiles = self.tiles.len() + self.in_waiting + self.requests.len();
        Demand {
            reach: self.reach,
            share_of_budget: tiles as f64 / budget as f64,
            is_complete: self.requests.is_empty(),
        }
    }
}

pub struct Selected {
    pub built: Arc<Built>,
    /// A leaf is drawn. Any other tile is split, and its children cover its ground.
    pub is_leaf: bool,
}

pub struct Request {
    pub id: TileId,
    /// The lowest is built first.
    pub rank: f64,
}

/// The tiles that have been built for one world, sun and quality.
#[derive(Default)]
pub struct Tree {
    nodes: HashMap<TileId, Node>,
    /// Counts selections.
    clock: u64,
    /// One for each camera of the last selection.
    allowances: HashMap<Entity, Allowance>,
}

struct Node {
    built: Arc<Built>,
    /// The clock at the last selection that touched this tile.
    last_used: u64,
    users: Vec<User>,
}

/// A camera that has used a tile.
struct User {
    camera: Entity,
    is_split: bool,
}

impl Node {
    /// Marks the tile as used, and gives what it was to this camera before.
    fn use_for(&mut self, camera: Entity, clock: u64) -> &mut User {
        self.last_used = clock;
        let known = self.users.iter().position(|user| user.camera == camera);
        let index = known.unwrap_or_else(|| {
            let is_split = false;
            self.users.push(User { camera, is_split });
            self.users.len() - 1
        });
        &mut self.users[index]
    }
}

impl Tree {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn parent_of(&self, id: TileId) -> Option<&Arc<Built>> {
        let parent = self.nodes.get(&id.parent()?)?;
        Some(&parent.built)
    }

    /// Adds a tile, unless the parent that it was built from has since been forgotten or rebuilt.
    pub fn insert(&mut self, built: Built) {
        let id = built.tile.id;
        let present_parent = self.parent_of(id).map(|parent| parent.serial);
        if present_parent != built.parent {
            return;
        }
        self.nodes.entry(id).or_insert(Node {
            built: Arc::new(built),
            last_used: self.clock,
            users: Vec::new(),
        });
    }

    /// Chooses the tiles for each of the order's views.
    pub fn select(&mut self, order: &Order) -> Vec<Selection> {
        self.clock += 1;
        let views = order.views.iter();
        let selections = views.map(|&view| self.choose(view, order)).collect();
        self.release_departed(order);
        self.evict(order.views.len() * order.quality.tile_budget());
        selections
    }

    /// Chooses the finest tiles for one view that it wants and the budget allows.
    fn choose(&mut self, view: View, order: &Order) -> Selection {
        let wanted = Reach::wanted(&view.viewpoint, order.quality);
        let mut allowance = self.allowances.remove(&view.camera).unwrap_or_default();
        // This ends, because the allowance has limits both ways and never grows after it is cut.
        loop {
            let selection = self.walk(view, allowance.limit(wanted), order);
            let demand = selection.demand(order.quality.tile_budget());
            if !allowance.adjust(&demand, &view.viewpoint) {
                self.allowances.insert(view.camera, allowance);
                return selection;
            }
        }
    }

    /// Chooses the tiles for one view and reach. It chooses none until all six roots are built.
    fn walk(&mut self, view: View, reach: Reach, order: &Order) -> Selection {
        let mut selection = Selection {
            view,
            reach,
            in_waiting: 0,
            tiles: Vec::new(),
            requests: Vec::new(),
            missing: 0,
            lag: 0,
        };
        self.request_roots(&mut selection);
        if selection.missing == 0 {
            for root in TileId::roots() {
                self.visit(root, order, &mut selection);
            }
        }
        selection
    }

    fn request_roots(&self, selection: &mut Selection) {
        for id in TileId::roots() {
            if !self.is_built(id) {
                let rank = ROOT_RANK;
                selection.requests.push(Request { id, rank });
                selection.missing += 1;
            }
        }
    }

    /// Selects a tile, and its descendants too if it splits.
    fn visit(&mut self, id: TileId, order: &Order, selection: &mut Selection) {
        let has_children = self.has_all_children(id);
        let Some(node) = self.nodes.get_mut(&id) else {
            return;
        };
        let camera = selection.view.camera;
        let sight = Sight::of(&node.built, order, selection);
        let user = node.use_for(camera, self.clock);
        let is_split = has_children && sight.calls_for_split(user.is_split);
        user.is_split = is_split;
        selection.tiles.push(Selected {
            built: node.built.clone(),
            is_leaf: !is_split,
        });

        if sight.is_too_far_for_children(order) {
            return;
        }
        let is_overdue = sight.looks_too_coarse() && !has_children;
        if is_overdue {
            selection.lag = selection.lag.max(sight.levels_too_coarse(id.level));
        }
        for child in id.children() {
            if !self.is_built(child) {
                let rank = sight.rank();
                selection.requests.push(Request { id: child, rank });
                selection.missing += usize::from(is_overdue);
            } else if is_split {
                self.visit(child, order, selection);
            } else {
                selection.in_waiting += 1;
                self.mark_used(child, camera);
            }
        }
    }

    fn is_built(&self, id: TileId) -> bool {
        self.nodes.contains_key(&id)
    }

    fn has_all_children(&self, id: TileId) -> bool {
        id.level < MAX_LEVEL && id.children().into_iter().all(|child| self.is_built(child))
    }

    fn mark_used(&mut self, id: TileId, camera: Entity) {
        if let Some(node) = self.nodes.get_mut(&id) {
            node.use_for(camera, self.clock);
        }
    }

    /// If a camera has gone since the last selection, forgets the tiles that no other has used.
    fn release_departed(&mut self, order: &Order) {
        let present: Vec<_> = order.views.iter().map(|view| view.camera).collect();
        if !self
            .allowances
            .keys()
            .all(|camera| present.contains(camera))
        {
            self.nodes.retain(|_, node| {
                node.users.retain(|user| present.contains(&user.camera));
                !node.users.is_empty()
            });
        }
        self.allowances.retain(|camera, _| present.contains(camera));
    }

    /// Forgets the tiles longest unused. Tiles in use stay.
    fn evict(&mut self, budget: usize) {
        if self.nodes.len() <= budget {
            return;
        }
        // Ids sort by level, so reversing them makes children go before their parents.
        let mut idle: Vec<_> = self
            .nodes
            .iter()
            .filter(|(_, node)| node.last_used < self.clock)
            .map(|(id, node)| (node.last_used, Reverse(*id)))
            .collect();
        idle.sort_unstable();
        idle.truncate(self.nodes.len() - budget + EVICTION_SLACK);
        let forgotten: HashSet<_> = idle.into_iter().map(|(_, Reverse(id))| id).collect();
        self.nodes.retain(|id, _| !forgotten.contains(id));
    }
}

/// How one tile stands to the viewpoint.
struct Sight {
    /// The eye's distance from the tile, in split distances of the tile's level.
    range: f64,
    /// The range within which the tile should split.
    split_range: f64,
    in_view: bool,
}

impl Sight {
    fn of(built: &Built, order: &Order, selection: &Selection) -> Self {
        let viewpoint = &selection.view.viewpoint;
        let level = built.tile.id.level;
        let mesh = &built.tile.mesh;
        // The true ground may be nearer than the mesh, by as much as the mesh's error.
        let distance = (mesh.distance(viewpoint.position) - mesh.error).max(0.0);
        let in_view = built.is_in_view(viewpoint);
        let split_range = if level == MAX_LEVEL {
            SPLIT_NEVER
        } else if in_view {
            SPLIT_IN_VIEW
        } else if order.cameras_may_move {
            SPLIT_OUT_OF_VIEW
        } else {
            SPLIT_NEVER
        };
        let reach = if in_view {
            selection.reach
        } else {
            Reach::LEAST
        };
        Self {
            range: distance / reach.split_distance(level),
            split_range,
            in_view,
        }
    }

    fn calls_for_split(&self, is_already_split: bool) -> bool {
        let margin = if is_already_split { MERGE_MARGIN } else { 1.0 };
        self.range < self.split_range * margin
    }

    fn is_too_far_for_children(&self, order: &Order) -> bool {
        // A still picture needs only enough margin for a split tile to keep its children.
        let margin = if order.cameras_may_move {
            PREFETCH_MARGIN
        } else {
            MERGE_MARGIN
        };
        self.range >= self.split_range * margin
    }

    fn looks_too_coarse(&self) -> bool {
        self.in_view && self.range < SPLIT_IN_VIEW
    }

    /// Below orbit, split distances halve from level to level, so each halving of the range is one
    /// level more.
    fn levels_too_coarse(&self, level: u8) -> u32 {
        let levels_wanted = 1.0 - self.range.max(LEAST_RANGE).log2();
        let levels_left = f64::from(MAX_LEVEL - level);
        levels_wanted.min(levels_left) as u32
    }

    /// The tile that is nearest for its size looks coarsest, so its children go first.
    fn rank(&self) -> f64 {
        if self.in_view {
            self.range
        } else {
            self.range + OUT_OF_VIEW_PENALTY
        }
    }
}
