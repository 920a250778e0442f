//! Lays elevation models over the ground, the finest on top.
//!
//! Inside a model its heights are kept. Outside, its edge is carried on, ever more blurred, and
//! fades into the ground around it, which is itself lifted to the model's level over a distance
//! long enough to keep the ramp gentle.
//!
//! A model beneath limits that fade and lift. A *backdrop*, which is much coarser and lies around
//! the model, gives up a few of its samples to the blend. Any other is a *neighbour* and gives up
//! none: over a neighbour's data the model fades within its own outermost cells.

use super::maria::MareMap;
use super::model::ElevationModel;
use super::mosaic::{Gap, Mosaic};
use crate::cube::Cap;
use crate::field::Patch;
use crate::math::{lerp, smoothstep};
use crate::world::ElevationFile;
use crate::{RADIUS, Result, Site, refuse};
use glam::{DVec2, DVec3};
use std::cell::OnceCell;

/// Each file stays open, with a cache of its own.
const MAX_FILES: usize = 64;
/// Metres of ramp for each metre of lift.
const RAMP: f64 = 20.0;
/// A model's margin is the larger of these multiples of its extent and of its relief.
const MARGIN_BY_EXTENT: f64 = 0.6;
const MARGIN_BY_RELIEF: f64 = 6.0;
const MAX_MARGIN: f64 = 60_000.0;
/// A cap is made this much larger than the probes need, as the edge may bulge between them.
const CAP_SLACK: f64 = 1.3;
/// The samples of a backdrop over which a finer model blends into it.
const BACKDROP_SAMPLES: f64 = 3.0;
/// The metres of room that a blend gains for each metre that it is clear of a model beneath.
const ROOM_BY_DISTANCE: f64 = 4.0;
/// A backdrop is twice as coarse and holds all of a model, or four times and holds its middle.
/// Both ratios allow for rounded spacings.
const COARSER: f64 = 1.99;
const FAR_COARSER: f64 = 3.99;
/// Features larger than this many samples are taken to be in the model already.
const RESOLVED_SAMPLES: f64 = 1.9;

struct Layer {
    model: Mosaic,
    /// Metres by which the ground around is raised to meet the model.
    lift: f64,
    /// Metres beyond the edge over which the model fades.
    margin: f64,
    /// The same for the lift.
    ramp: f64,
    /// Holds the model itself.
    bounds: Cap,
    /// Mean heights of the first and last rows, at which a global model's poles meet.
    poles: [f64; 2],
    /// For each layer beneath, whether it is a backdrop to this one.
    backdrops: Vec<bool>,
}

/// The elevation models of a world, coarsest first.
#[derive(Default)]
pub(crate) struct Stack {
    layers: Vec<Layer>,
    maria: Option<MareMap>,
}

/// One model over one patch.
pub(crate) struct Overlay {
    /// The model's spacing.
    pub resolution: f64,
    pub global: bool,
    pub height: Vec<f64>,
    /// How much of the model shows at each sample, from 0 to 1.
    pub weight: Vec<f64>,
    /// Metres by which the ground beneath is raised at each sample.
    pub lift: Vec<f64>,
}

impl Overlay {
    /// Whether any of the model itself shows.
    pub fn is_near(&self) -> bool {
        self.weight.iter().any(|&weight| weight > 0.0)
    }
}

/// The metres that the layers beneath leave for a blend, at one sample.
#[derive(Clone, Copy)]
struct Room {
    over_backdrops: f64,
    beside_neighbours: f64,
    /// What the backdrops would leave if they gave up no samples.
    clear_of_backdrops: f64,
}

impl Room {
    const UNLIMITED: Self = Self {
        over_backdrops: f64::INFINITY,
        beside_neighbours: f64::INFINITY,
        clear_of_backdrops: f64::INFINITY,
    };

    fn limit(&mut self, beneath: &Mosaic, is_backdrop: bool, gap: &Gap) {
        let clear = ROOM_BY_DISTANCE * gap.distance();
        if is_backdrop {
            self.clear_of_backdrops = self.clear_of_backdrops.min(clear);
            self.over_backdrops = self
                .over_backdrops
                .min(BACKDROP_SAMPLES * beneath.spacing + clear);
        } else {
            self.beside_neighbours = self.beside_neighbours.min(clear);
        }
    }
}

/// Eases from 1 at no distance to 0 at `reach`, which may be zero or infinite.
fn fade(reach: f64, distance: f64) -> f64 {
    if distance >= reach {
        0.0
    } else if reach.is_infinite() {
        1.0
    } else {
        smoothstep(reach, 0.0, distance)
    }
}

impl Stack {
    /// The models with their tiles joined, coarsest first, without those that a finer global one hides.
    pub fn open(files: &[ElevationFile]) -> Result<Vec<Mosaic>> {
        if files.len() > MAX_FILES {
            refuse!(
                "{} elevation files are too many; use at most {MAX_FILES}, merging tiles with gdalwarp",
                files.len()
            );
        }
        let mut models = Mosaic::join(ElevationModel::open_all(files)?)?;
        models.sort_by(|a, b| b.spacing.total_cmp(&a.spacing));
        let hidden = models
            .iter()
            .rposition(|model| model.global && model.pyramid.missing == 0)
            .unwrap_or(0);
        models.drain(..hidden);
        Ok(models)
    }

    /// Adds a model on top; `beneath` is the height of the ground that it covers.
    pub fn push(&mut self, model: Mosaic, beneath: f64, has_maria: bool) {
        if model.global {
            self.maria = has_maria.then(|| MareMap::new(&model));
        }
        let backdrops = self
            .layers
            .iter()
            .map(|layer| is_backdrop(&layer.model, &model))
            .collect();
        self.layers.push(Layer::new(model, beneath, backdrops));
    }

    /// The middle of the top model, unless that is global.
    pub fn site(&self) -> Option<Site> {
        self.layers
            .last()
            .filter(|layer| !layer.model.global)
            .map(|layer| layer.model.centre)
    }

    /// Whether any model covers the whole Moon.
    pub fn is_global(&self) -> bool {
        self.layers.iter().any(|layer| layer.model.global)
    }

    /// Where a global model has replaced the generated maria, its own.
    pub fn global_mare(&self, patch: &Patch) -> Option<Vec<f32>> {
        let maria = self.maria.as_ref()?;
        Some(
            patch
                .directions()
                .map(|direction| maria.share(direction))
                .collect(),
        )
    }

    /// Whether a generated feature of this size survives here.
    pub fn leaves(&self, direction: DVec3, size: f64, detail: bool) -> bool {
        self.shown_at(direction)
            .is_none_or(|model| detail && size < RESOLVED_SAMPLES * model.spacing)
    }

    /// The model that mostly makes the ground in a direction, if any does.
    pub fn shown_at(&self, direction: DVec3) -> Option<&Mosaic> {
        let covers = |layer: &&Layer| {
            layer.influence().contains(direction)
                && layer.model.nearest(direction).1 < 0.5 * layer.margin
        };
        let top = self.layers.iter().rfind(covers)?;
        let has_data =
            |model: &&Mosaic| model.gaps([direction], model.spacing)[0].distance() == 0.0;
        if has_data(&&top.model) {
            return Some(&top.model);
        }
        let beneath = self.layers.iter().zip(&top.backdrops);
        let neighbours = beneath
            .filter(|(_, is_backdrop)| !**is_backdrop)
            .map(|(layer, _)| &layer.model);
        Some(neighbours.rev().find(has_data).unwrap_or(&top.model))
    }

    /// The models that reach a patch, lowest first.
    pub fn over(&self, patch: &Patch) -> Vec<Overlay> {
        if self.layers.is_empty() {
            return Vec::new();
        }
        let region = patch.cap();
        let touches = |cap: Cap| cap.grown(region.radius).contains(region.centre);
        let known_gaps = vec![OnceCell::new(); self.layers.len()];
        let gaps = |index: usize| {
            known_gaps[index].get_or_init(|| {
                self.layers[index]
                    .model
                    .gaps(patch.directions(), patch.chart.spacing())
            })
        };

        let mut overlays = Vec::new();
        for (index, layer) in self
            .layers
            .iter()
            .enumerate()
            .filter(|(_, layer)| touches(layer.influence()))
        {
            let mut rooms = Vec::new();
            for (lower, &is_backdrop) in layer.backdrops.iter().enumerate() {
                let beneath = &self.layers[lower];
                // A layer any further off leaves room for the whole ramp, and so changes nothing.
                if touches(beneath.bounds.grown(layer.ramp / ROOM_BY_DISTANCE)) {
                    rooms.resize(patch.size[0] * patch.size[1], Room::UNLIMITED);
                    for (room, gap) in rooms.iter_mut().zip(gaps(lower)) {
                        room.limit(&beneath.model, is_backdrop, gap);
                    }
                }
            }
            let own_gaps = if rooms.is_empty() {
                &[]
            } else {
                gaps(index).as_slice()
            };
            overlays.push(layer.over(patch, &rooms, own_gaps));
        }
        overlays
    }
}

/// Directions spread evenly over a model, out to its edges.
fn probes(model: &Mosaic) -> impl Iterator<Item = DVec3> {
    const SIDE: u32 = 9;
    (0..SIDE * SIDE).map(|index| {
        let share =
            DVec2::new(f64::from(index % SIDE), f64::from(index / SIDE)) / f64::from(SIDE - 1);
        model.direction(share * (model.size() - 1.0))
    })
}

fn is_backdrop(beneath: &Mosaic, model: &Mosaic) -> bool {
    let holds = |direction| beneath.nearest(direction).1 == 0.0;
    let ratio = beneath.spacing / model.spacing;
    (ratio > FAR_COARSER && holds(model.centre.up()))
        || (ratio > COARSER && probes(model).all(holds))
}

impl Layer {
    fn new(model: Mosaic, beneath: f64, backdrops: Vec<bool>) -> Self {
        let mut reader = model.pyramid.reader();
        let mut lift = 0.0;
        let mut poles = [0.0; 2];
        if model.global {
            let [width, height] = model.pyramid.size(0).map(|side| side as i64);
            let mean = |row| {
                (0..width)
                    .map(|column| reader.at(0, column, row))
                    .sum::<f64>()
                    / width as f64
            };
            poles = [0, height - 1].map(mean);
        } else {
            lift = reader.at(model.pyramid.top(), 0, 0) - beneath;
        }
        let relief = model.pyramid.range.1 - model.pyramid.range.0;
        let margin = (MARGIN_BY_EXTENT * model.extent)
            .max(MARGIN_BY_RELIEF * relief)
            .min(MAX_MARGIN);
        let ramp = (RAMP * lift.abs()).max(2.0 * margin);

        let centre = model.centre.up();
        let to_outermost_sample = probes(&model)
            .map(|probe| centre.distance(probe))
            .fold(0.0, f64::max)
            * RADIUS;
        let bounds = Cap {
            centre,
            radius: CAP_SLACK * (to_outermost_sample + model.spacing),
        };
        Self {
            model,
            lift,
            margin,
            ramp,
            bounds,
            poles,
            backdrops,
        }
    }

    /// Holds the model and its ramp.
    fn influence(&self) -> Cap {
        self.bounds.grown(CAP_SLACK * self.ramp)
    }

    /// `rooms` and `gaps` have an entry for each sample, or none if no layer beneath is near.
    fn over(&self, patch: &Patch, rooms: &[Room], gaps: &[Gap]) -> Overlay {
        let model = &self.model;
        let level = model.level_for(patch.chart.spacing()) as f64;
        let mut reader = model.pyramid.reader();
        let mut overlay = Overlay {
            resolution: model.spacing,
            global: model.global,
            height: Vec::new(),
            weight: Vec::new(),
            lift: Vec::new(),
        };
        for (sample, direction) in patch.directions().enumerate() {
            let (place, outside) = model.nearest(direction);
            let (weight, lift) = match rooms.get(sample) {
                Some(room) => self.limited_blend(room, &gaps[sample]),
                None => (
                    fade(self.margin, outside),
                    self.lift * fade(self.ramp, outside),
                ),
            };
            let blur = if outside > 0.0 {
                libm::log2(1.0 + outside / model.spacing)
            } else {
                0.0
            };
            let height = if weight > 0.0 {
                reader.blurred(level.max(blur), place.x, place.y)
            } else {
                0.0
            };
            overlay.height.push(if model.global {
                self.meet_at_poles(height, place.y)
            } else {
                height
            });
            overlay.weight.push(weight);
            overlay.lift.push(lift);
        }
        overlay
    }

    /// The weight and the lift at a sample where other models lie beneath or near.
    fn limited_blend(&self, room: &Room, gap: &Gap) -> (f64, f64) {
        // Giving way ends at a whole ramp of room, where the model is as it would be alone.
        let give_way = |share: f64, room: f64| 1.0 - (1.0 - share) * fade(self.ramp, room);

        // The model must have faded out by the time that a neighbour's measured samples begin.
        let half_cell = 0.5 * self.model.spacing;
        let from_last_sample = gap.fringe * half_cell + gap.distance();
        let short_of_neighbours = fade(half_cell + room.beside_neighbours, from_last_sample);
        let beside_neighbours = give_way(short_of_neighbours, room.beside_neighbours);
        // Within one of its own holes it fades into the backdrop, which has measurements there.
        let in_hole = give_way(
            fade(room.over_backdrops, gap.in_hole),
            room.clear_of_backdrops,
        );
        // Beyond its edge it fades over its margin, or sooner if a backdrop leaves less room.
        let weight =
            fade(self.margin.min(room.over_backdrops), gap.outside) * beside_neighbours * in_hole;

        // Only generated ground is lifted, so the lift falls to nothing where any model lies beneath.
        let lift_room = room.over_backdrops.min(room.beside_neighbours);
        let ramp_share = fade(self.ramp.min(lift_room), gap.outside);
        let lift = self.lift * ramp_share * smoothstep(0.0, self.ramp, lift_room) * in_hole;
        (weight, lift)
    }

    /// Brings a global model's heights to one value at each pole, over the last half row.
    fn meet_at_poles(&self, mut height: f64, row: f64) -> f64 {
        let rows_to_poles = [row + 0.5, self.model.size().y - 0.5 - row];
        for (rows, pole) in rows_to_poles.into_iter().zip(self.poles) {
            height = lerp(height, pole, smoothstep(0.5, 0.0, rows));
        }
        height
    }
}
