//! Lays elevation models over the ground, the finest on top.
//!
//! Inside a model its heights are kept. Outside, its edge is carried on, ever more blurred, and
//! fades into the ground around it, which is itself lifted to the model's level over a distance
//! long enough to keep the ramp gentle.

use super::ElevationModel;
use super::maria::MareMap;
use crate::cube::Cap;
use crate::field::Patch;
use crate::math::{lerp, smoothstep};
use crate::world::ElevationFile;
use crate::{RADIUS, Result, Site, refuse};
use glam::{DVec2, DVec3};

const MAX_MODELS: usize = 16;
/// Metres of ramp for each metre of lift.
const RAMP: f64 = 20.0;

struct Layer {
    model: ElevationModel,
    lift: f64,
    /// Metres beyond the edge over which the model fades.
    margin: f64,
    /// The same for the lift.
    ramp: f64,
    influence: Cap,
    /// Mean heights of the first and last rows, at which a global model's poles meet.
    poles: [f64; 2],
}

#[derive(Default)]
pub(crate) struct Stack {
    layers: Vec<Layer>,
    maria: Option<MareMap>,
}

/// One model over one patch.
pub(crate) struct Overlay {
    pub resolution: f64,
    pub global: bool,
    pub height: Vec<f64>,
    pub weight: Vec<f64>,
    pub lift: Vec<f64>,
}

impl Overlay {
    /// Whether any of the model itself shows.
    pub fn is_near(&self) -> bool {
        self.weight.iter().any(|&weight| weight > 0.0)
    }
}

impl Stack {
    /// The models, coarsest first, without those that a finer global one would hide.
    pub fn open(files: &[ElevationFile]) -> Result<Vec<ElevationModel>> {
        if files.len() > MAX_MODELS {
            refuse!(
                "{} elevation files are too many; use at most {MAX_MODELS}, merging tiles with gdalwarp",
                files.len()
            );
        }
        let mut models = files.iter().map(ElevationModel::open).collect::<Result<Vec<_>>>()?;
        models.sort_by(|a, b| b.info.spacing.total_cmp(&a.info.spacing));
        models.drain(..models.iter().rposition(|model| model.info.global).unwrap_or(0));
        Ok(models)
    }

    /// Adds a model on top; `beneath` is the height of the ground that it covers.
    pub fn push(&mut self, model: ElevationModel, beneath: f64, has_maria: bool) {
        let ([width, height], mut reader) = (model.pyramid.size(0).map(|side| side as i64), model.pyramid.reader());
        let lift = if model.info.global { 0.0 } else { reader.at(model.pyramid.top(), 0, 0) - beneath };
        let margin = (0.6 * model.extent()).max(6.0 * (model.info.max - model.info.min)).min(60_000.0);
        let ramp = (RAMP * lift.abs()).max(2.0 * margin);
        let centre = model.centre().up();
        let border = (0..81)
            .map(|i| model.direction(f64::from(i % 9) / 8.0 * width as f64, f64::from(i / 9) / 8.0 * height as f64));
        let radius = 1.3 * (border.fold(0.0, |most, edge| centre.distance(edge).max(most)) * RADIUS + ramp);
        let poles = [0, height - 1].map(|row| {
            if model.info.global {
                (0..width).map(|column| reader.at(0, column, row)).sum::<f64>() / width as f64
            } else {
                0.0
            }
        });
        if model.info.global {
            self.maria = Some(MareMap::new(&model)).filter(|_| has_maria);
        }
        self.layers.push(Layer { model, lift, margin, ramp, influence: Cap { centre, radius }, poles });
    }

    pub fn site(&self) -> Option<Site> {
        self.layers.last().filter(|layer| !layer.model.info.global).map(|layer| layer.model.centre())
    }

    /// Where a global model has replaced the generated maria, its own.
    pub fn global_mare(&self, patch: &Patch) -> Option<Vec<f32>> {
        self.maria.as_ref().map(|maria| patch.directions().map(|direction| maria.share(direction)).collect())
    }

    /// Whether a generated feature of this size survives here.
    pub fn leaves(&self, direction: DVec3, size: f64, detail: bool) -> bool {
        let covers =
            |layer: &&Layer| layer.influence.contains(direction) && layer.place(direction).1 < 0.5 * layer.margin;
        self.layers.iter().rfind(covers).is_none_or(|layer| detail && size < 1.9 * layer.model.info.spacing)
    }

    pub fn over(&self, patch: &Patch) -> Vec<Overlay> {
        let near =
            self.layers.iter().filter(|layer| layer.influence.grown(patch.cap().radius).contains(patch.cap().centre));
        let mut allowed = Vec::new();
        near.map(|layer| layer.over(patch, &mut allowed)).collect()
    }
}

impl Layer {
    /// The nearest column and row within the model, and the metres by which `direction` is outside.
    fn place(&self, direction: DVec3) -> (DVec2, f64) {
        let (model, place) = (&self.model, self.model.placement.locate(direction));
        let mut inside =
            place.clamp(DVec2::splat(-0.5), DVec2::new(model.info.width as f64, model.info.height as f64) - 0.5);
        if model.placement.wraps {
            inside.x = place.x;
        }
        let outside = if inside == place || model.info.global {
            0.0
        } else {
            model.direction(inside.x, inside.y).distance(direction) * RADIUS
        };
        (inside, outside)
    }

    /// `allowed` is how far a blend may reach at each sample without spoiling a model beneath.
    fn over(&self, patch: &Patch, allowed: &mut Vec<f64>) -> Overlay {
        let (info, mut reader) = (&self.model.info, self.model.pyramid.reader());
        let level = libm::log2(patch.chart.spacing() / info.spacing + 1e-6).floor().max(0.0);
        let mut overlay = Overlay {
            resolution: info.spacing,
            global: info.global,
            height: Vec::new(),
            weight: Vec::new(),
            lift: Vec::new(),
        };
        allowed.resize(patch.size[0] * patch.size[1], f64::INFINITY);
        for (direction, allowed) in patch.directions().zip(allowed) {
            let (place, outside) = self.place(direction);
            let weight = smoothstep(self.margin.min(*allowed), 0.0, outside);
            let blur = if outside > 0.0 { libm::log2(1.0 + outside / info.spacing) } else { 0.0 };
            let mut height = if weight > 0.0 { reader.blurred(level.max(blur), place.x, place.y) } else { 0.0 };
            if info.global {
                let to_poles = [place.y + 0.5, info.height as f64 - 0.5 - place.y];
                for (distance, pole) in to_poles.into_iter().zip(self.poles) {
                    height = lerp(height, pole, smoothstep(0.5, 0.0, distance));
                }
            }
            overlay.height.push(height);
            overlay.weight.push(weight);
            overlay.lift.push(
                self.lift * smoothstep(self.ramp.min(*allowed), 0.0, outside) * smoothstep(0.0, self.ramp, *allowed),
            );
            *allowed = allowed.min(3.0 * info.spacing + 4.0 * outside);
        }
        overlay
    }
}
