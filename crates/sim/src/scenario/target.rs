//! Chooses where an episode's target is.

use super::Setup;
use lowgate_terrain::Site;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::random::Random;

impl Setup {
    /// A site that was given, or that an elevation model implies, is kept to.
    pub(super) fn target(&self, random: &mut Random) -> Site {
        let scatter = self.scenario().target.scatter;
        let (east, north) = (
            random.range(-scatter, scatter),
            random.range(-scatter, scatter),
        );
        if scatter == 0.0
            || self
                .scenario()
                .site
                .or(self.moon().measured_site())
                .is_some()
        {
            return *self.chosen().get_or_init(|| self.survey(self.site()));
        }
        self.survey(Site::beneath(
            self.chosen()
                .get_or_init(|| self.level_region(scatter))
                .direction(east, north),
        ))
    }

    /// The middle of the most level square of half-side `scatter` near the site. The site itself may
    /// be on the wall of a large crater, where no spot is safe.
    fn level_region(&self, scatter: f64) -> Site {
        const WINDOW: usize = 25;
        let mut map = Export::default();
        (map.site, map.size, map.spacing, map.layer) = (
            self.site(),
            5 * WINDOW,
            scatter.clamp(200.0, 50_000.0) / 10.0,
            Layer::Slope,
        );
        let Ok(slopes) = map.values_alone(self.moon()) else {
            return map.site;
        };
        let steepness = |&(i, j): &(usize, usize)| {
            (0..WINDOW * WINDOW)
                .map(|k| slopes[(j + k / WINDOW) * map.size + i + k % WINDOW].powi(4))
                .sum::<f32>()
        };
        let corners = (0..=4 * WINDOW)
            .step_by(5)
            .flat_map(|j| (0..=4 * WINDOW).step_by(5).map(move |i| (i, j)));
        let metres = |index: usize| (index as f64 - 2.0 * WINDOW as f64) * map.spacing;
        corners
            .min_by(|a, b| steepness(a).total_cmp(&steepness(b)))
            .map_or(map.site, |(i, j)| {
                Site::beneath(map.site.direction(metres(i), -metres(j)))
            })
    }

    /// The safest spot near `nominal`, as a survey from orbit would choose it.
    fn survey(&self, nominal: Site) -> Site {
        // Metres that must be safe, and that should be open, so that it is no pocket in a crater.
        const ROOM: usize = 3;
        const SURROUNDINGS: usize = 18;
        let mut map = Export::default();
        (map.site, map.spacing, map.layer, map.rocks) = (nominal, 1.0, Layer::Hazard, true);
        map.size = 2 * (self.scenario().target.survey as usize + SURROUNDINGS) + 1;
        let (size, middle) = (map.size, (map.size / 2) as f64);
        let Some(Ok(hazard)) =
            (self.scenario().target.survey >= 1.0).then(|| map.values_alone(self.moon()))
        else {
            return nominal;
        };
        let cost = |&(i, j): &(usize, usize)| {
            let hazard = &hazard;
            let around = |reach: usize| {
                [j - reach, j, j + reach].into_iter().flat_map(move |row| {
                    [i - reach, i, i + reach].map(|column| hazard[row * size + column])
                })
            };
            f64::from(
                around(ROOM).fold(0.0, f32::max)
                    + around(SURROUNDINGS / 2)
                        .chain(around(SURROUNDINGS))
                        .sum::<f32>()
                        / 12.0,
            ) + 0.1 * (i as f64 - middle).hypot(j as f64 - middle) / middle
        };
        let spots = (SURROUNDINGS..size - SURROUNDINGS)
            .flat_map(|j| (SURROUNDINGS..size - SURROUNDINGS).map(move |i| (i, j)));
        let best = spots
            .map(|spot| (cost(&spot), spot))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        best.map_or(nominal, |(_, (i, j))| {
            Site::beneath(nominal.direction(i as f64 - middle, middle - j as f64))
        })
    }
}
