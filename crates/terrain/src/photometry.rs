//! Hapke reflectance of lunar soil, without macroscopic roughness: the relief itself supplies that.
//! shaders/light.wgsl is the same formula, and a test holds the two together.

use crate::math::lerp;

/// w, b, c, B₀ and h: regional medians of the LROC WAC maps at 566 nm (Sato et al. 2014) for the
/// Apollo 16 highlands and Mare Tranquillitatis.
const HIGHLAND: [f64; 5] = [0.340, 0.230, 0.400, 1.705, 0.074];
const MARE: [f64; 5] = [0.172, 0.258, 0.130, 2.217, 0.064];

/// I/F from the cosines of incidence, emission and phase, on ground that is `mare` parts lava.
pub fn hapke(mare: f64, incidence: f64, emission: f64, phase: f64) -> f64 {
    let [w, b, c, surge, width] = std::array::from_fn(|i| lerp(HIGHLAND[i], MARE[i], mare));
    let lobe = |sign: f64| {
        let base = 1.0 - sign * 2.0 * b * phase + b * b;
        0.5 * (1.0 + sign * c) * (1.0 - b * b) / (base * base.sqrt())
    };
    let opposition = surge / (1.0 + ((1.0 - phase) / (1.0 + phase)).max(0.0).sqrt() / width);
    let h = |x: f64| (1.0 + 2.0 * x) / (1.0 + 2.0 * x * (1.0 - w).sqrt());
    let scattered =
        (lobe(1.0) + lobe(-1.0)) * (1.0 + opposition) + h(incidence) * h(emission) - 1.0;
    0.25 * w * incidence / (incidence + emission) * scattered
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
