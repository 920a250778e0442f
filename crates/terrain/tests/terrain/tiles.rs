use crate::invariants::{MOONS, sites};
use crate::{BARE, moon, seeded};
use lowgate_terrain::glam::DVec3;
use lowgate_terrain::tiles::{BORDER, Resolution, Texture, Tile, TileId};
use lowgate_terrain::{Moon, RADIUS, Site};
use proptest::prelude::*;
use std::sync::LazyLock;

const RESOLUTION: Resolution = Resolution {
    texels: 32,
    cells: 8,
};
static MOON: LazyLock<Moon> = LazyLock::new(|| moon("seed = 3"));

fn with_ancestors(moon: &Moon, id: TileId, resolution: Resolution, sun: DVec3) -> (Tile, Texture) {
    Tile::build(
        moon,
        id,
        id.parent()
            .map(|parent| with_ancestors(moon, parent, resolution, sun).0)
            .as_ref(),
        resolution,
        sun,
    )
}

fn points(tile: &Tile) -> Vec<DVec3> {
    tile.mesh.vertices[..81]
        .iter()
        .map(|vertex| tile.mesh.point(vertex.position))
        .collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn neighbours_share_their_edge_even_across_cube_faces(which in 0..3_usize, site in sites(), level in 0..=22_u8, side in 0..4_usize) {
        let id = TileId::beneath(site.up(), level);
        let own = points(&Tile::build(&MOONS[which], id, None, RESOLUTION, DVec3::X).0);
        let edge: Vec<_> = (0..9).map(|k| own[[k, 72 + k, 9 * k, 9 * k + 8][side]]).collect();
        let beyond = TileId::beneath(edge[4].normalize() * 1.1 - own[40].normalize() * 0.1, level);
        let theirs = points(&Tile::build(&MOONS[which], beyond, None, RESOLUTION, DVec3::X).0);
        prop_assert_ne!(id, beyond);
        // Vertices are f32 about each tile's centre.
        prop_assert!(edge.iter().all(|point| theirs.iter().any(|other| other.distance(*point) < 3e-7 * id.size() + 1e-6)));
    }

    #[test]
    fn a_fully_morphed_child_is_its_parent_and_stays_in_bounds(site in sites(), level in 1..=22_u8) {
        let id = TileId::beneath(site.up(), level);
        let parent = Tile::build(&MOON, id.parent().unwrap(), None, RESOLUTION, DVec3::X).0;
        let (child, corners) = (Tile::build(&MOON, id, Some(&parent), RESOLUTION, DVec3::X).0, points(&parent));
        let edges: Vec<_> = lowgate_terrain::tiles::triangles(8)[..384].chunks(3).flat_map(|t| [(t[0], t[1]), (t[1], t[2]), (t[2], t[0]), (t[0], t[0]), (t[1], t[1]), (t[2], t[2])]).collect();
        for vertex in &child.mesh.vertices[..81] {
            let (morphed, [low, high]) = (child.mesh.point(vertex.coarse), child.mesh.bounds);
            prop_assert!(edges.iter().any(|&(a, b)| corners[usize::from(a)].midpoint(corners[usize::from(b)]).distance(morphed) < 1e-6 * id.size()));
            prop_assert!(morphed.distance(child.mesh.point(vertex.position)) < 0.25 * id.size());
            prop_assert!([vertex.position, vertex.coarse].iter().all(|point| point.clamp(low, high) == *point));
        }
    }
}

#[test]
fn each_rock_is_drawn_by_exactly_one_tile() {
    let (site, resolution) = (Site::default(), RESOLUTION);
    let small = MOON.rocks(site.up(), 0.6, 0.0..99.0);
    let large = MOON.rocks(site.up(), 60.0, 0.8..99.0);
    assert!(!small.is_empty() && !large.is_empty());
    for rock in small.into_iter().take(6).chain(large) {
        let owners = (9..=22).flat_map(|level| {
            Tile::build(
                &MOON,
                TileId::beneath(rock.direction, level),
                None,
                resolution,
                DVec3::X,
            )
            .0
            .rocks
        });
        assert_eq!(owners.filter(|drawn| drawn.rock == rock).count(), 1);
    }
}

/// Where the skyline drops below the sun, as a share of the true length of the shadow that a crest
/// 100 m tall, `edge` metres west of the site, casts on level ground.
fn shadow_length(feature: &str, edge: f64, degrees: f64) -> f64 {
    let (moon, site) = (
        moon(&format!(
            "{BARE}crater = [{{ depth = 0.0, turbulence = 0.0, {feature} }}]"
        )),
        Site::default(),
    );
    let skyline = |west: f64| {
        let (place, resolution) = (
            site.direction(-edge - west, 0.0),
            Resolution {
                texels: 64,
                cells: 8,
            },
        );
        let (id, (_, a, b)) = (
            TileId::beneath(place, 15),
            lowgate_terrain::cube::locate(place),
        );
        let [column, row] = [a, b]
            .map(|x| ((x + 1.0) * 16384.0).fract() * 64.0)
            .map(|texel| texel.round() as usize + BORDER);
        let texture = with_ancestors(&moon, id, resolution, site.toward(90.0, 3.0)).1;
        half::f16::from_ne_bytes(
            texture.bytes[8 * (row * texture.side + column) + 4..][..2]
                .try_into()
                .unwrap(),
        )
        .to_f64()
    };
    let slope = degrees.to_radians().tan();
    let length = lowgate_terrain::math::solve(300.0, 9000.0, -slope, |west| {
        -(100.0 / west - 0.5 * west / RADIUS)
    });
    (25..70)
        .map(|step| 0.02 * f64::from(step))
        .find(|share| skyline(share * length) < slope)
        .unwrap()
}

#[test]
fn terrain_shadows_have_the_length_that_the_sun_gives() {
    for degrees in [1.0, 2.0, 3.0, 5.0] {
        let scarp = shadow_length(
            "radius = 2000.0, rim_height = 100.0, rim_falloff = 20.0",
            2000.0,
            degrees,
        );
        let hill = shadow_length(
            "radius = 3000.0, rim_height = 0.0, central_peak = 100.0",
            0.0,
            degrees,
        );
        println!("{degrees}°: {scarp:.2} behind a scarp, {hill:.2} behind a lone hill");
        assert!((0.9..1.1).contains(&scarp) && (0.9..1.1).contains(&hill));
    }
}

#[test]
fn a_row_of_tiles_has_the_heights_that_each_has_alone() {
    use lowgate_terrain::tiles::heights;
    const CELLS: usize = 8;
    let moon = crate::moon("");
    let parent = TileId::beneath(lowgate_terrain::Site::default().up(), 14);
    let [left, right, ..] = parent.children();
    let both = heights(&moon, left, 2, CELLS);
    let right_half: Vec<f64> = both
        .chunks(2 * CELLS + 1)
        .flat_map(|row| &row[CELLS..])
        .copied()
        .collect();
    assert_eq!(right_half.len(), (CELLS + 1) * (CELLS + 1));
    assert_eq!(right_half, heights(&moon, right, 1, CELLS));
}

/// The tile of this level at a place east of a boulder that is 2 m wide and alone on level ground.
fn beside_a_boulder(east: f64, level: u8) -> (Tile, Texture) {
    let moon = moon(&format!(
        "{BARE}\nboulder = [{{ diameter = 2.0, height = 1.0 }}]"
    ));
    let id = TileId::beneath(Site::default().direction(east, 0.0), level);
    let resolution = Resolution {
        texels: 128,
        cells: 32,
    };
    with_ancestors(&moon, id, resolution, DVec3::X)
}

#[test]
fn soil_is_banked_against_a_boulder_and_its_fragments_lie_around_it() {
    let steepest = |texture: &Texture| {
        let (texels, _) = texture.bytes.as_chunks::<8>();
        let slope = |texel: &[u8; 8]| {
            half::f16::from_le_bytes([texel[0], texel[1]])
                .to_f32()
                .abs()
        };
        texels.iter().map(slope).fold(0.0, f32::max)
    };
    let (near, texture) = beside_a_boulder(0.0, 19);
    assert!(
        (0.2..1.5).contains(&steepest(&texture)),
        "{}",
        steepest(&texture)
    );
    assert!(near.fragments.len() > 5);
    for fragment in near.fragments.iter().map(|it| it.rock) {
        let distance = fragment.direction.distance(Site::default().up()) * RADIUS;
        assert!(distance < 2.5 && fragment.diameter < 0.125);
    }
    let (far, texture) = beside_a_boulder(12.0, 19);
    assert!(steepest(&texture) < 1e-3 && far.fragments.is_empty());
}
