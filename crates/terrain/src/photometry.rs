//! How much light lunar soil reflects, by Hapke's model.
//!
//! The model's term for macroscopic roughness is left out, because the relief itself supplies that.
//! Reflectance is given as I/F: the radiance over that of a perfect white diffuser facing the sun.

// shaders/light.wgsl has the same formula, and a test holds the two together.

use crate::math::lerp;

// These are regional medians of the LROC WAC maps at 566 nm (Sato et al. 2014).
/// The highlands around Apollo 16.
const HIGHLAND: Soil = Soil {
    grain_albedo: 0.340,
    lobe_sharpness: 0.230,
    backscatter: 0.400,
    surge_height: 1.705,
    surge_width: 0.074,
};
/// Mare Tranquillitatis.
const MARE: Soil = Soil {
    grain_albedo: 0.172,
    lobe_sharpness: 0.258,
    backscatter: 0.130,
    surge_height: 2.217,
    surge_width: 0.064,
};

/// Hapke's parameters.
struct Soil {
    /// w, the single-scattering albedo.
    grain_albedo: f64,
    /// b, how narrow the two lobes of a grain's scattering are.
    lobe_sharpness: f64,
    /// c, how much stronger the backward lobe is than the forward one.
    backscatter: f64,
    /// B₀, the amplitude of the opposition surge.
    surge_height: f64,
    /// h, the angular width of the opposition surge.
    surge_width: f64,
}

impl Soil {
    /// The soil of ground that is `mare` parts lava.
    fn mixed(mare: f64) -> Self {
        Self {
            grain_albedo: lerp(HIGHLAND.grain_albedo, MARE.grain_albedo, mare),
            lobe_sharpness: lerp(HIGHLAND.lobe_sharpness, MARE.lobe_sharpness, mare),
            backscatter: lerp(HIGHLAND.backscatter, MARE.backscatter, mare),
            surge_height: lerp(HIGHLAND.surge_height, MARE.surge_height, mare),
            surge_width: lerp(HIGHLAND.surge_width, MARE.surge_width, mare),
        }
    }

    /// The double Henyey–Greenstein phase function of a single grain.
    fn grain_scattering(&self, cos_phase: f64) -> f64 {
        let b = self.lobe_sharpness;
        let lobe = |sign: f64| {
            let weight = 0.5 * (1.0 + sign * self.backscatter);
            let base = 1.0 - sign * 2.0 * b * cos_phase + b * b;
            weight * (1.0 - b * b) / (base * base.sqrt())
        };
        let backward = lobe(1.0);
        let forward = lobe(-1.0);
        backward + forward
    }

    /// The brightening near zero phase, where grains hide their own shadows.
    fn opposition_surge(&self, cos_phase: f64) -> f64 {
        let tan_half_phase = ((1.0 - cos_phase) / (1.0 + cos_phase)).max(0.0).sqrt();
        self.surge_height / (1.0 + tan_half_phase / self.surge_width)
    }

    /// Hapke's approximation to Chandrasekhar's H function, for light that is scattered many times.
    fn h_function(&self, cosine: f64) -> f64 {
        let absorption = (1.0 - self.grain_albedo).sqrt();
        (1.0 + 2.0 * cosine) / (1.0 + 2.0 * cosine * absorption)
    }
}

/// I/F from the cosines of incidence, emission and phase, on ground that is `mare` parts lava.
pub fn hapke(mare: f64, incidence: f64, emission: f64, phase: f64) -> f64 {
    let soil = Soil::mixed(mare);
    let single = soil.grain_scattering(phase) * (1.0 + soil.opposition_surge(phase));
    let multiple = soil.h_function(incidence) * soil.h_function(emission);
    let lommel_seeliger = 0.25 * soil.grain_albedo * incidence / (incidence + emission);
    lommel_seeliger * (single + multiple - 1.0)
}

/// I/F with the sun behind a viewer who looks straight down.
pub fn normal_albedo(mare: f64) -> f64 {
    hapke(mare, 1.0, 1.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reflectance_matches_the_published_values() {
        let at_30 = 30.0_f64.to_radians().cos();
        for (mare, normal, oblique) in [(1.0, 0.106, 0.040), (0.0, 0.198, 0.089)] {
            assert!((normal_albedo(mare) - normal).abs() < 0.002);
            assert!((hapke(mare, at_30, 1.0, at_30) - oblique).abs() < 0.002);
        }
    }
}
