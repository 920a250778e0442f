//! Finds the flat faces of the convex solid that wraps some points.

use bevy::prelude::*;

/// Points that are within this many metres of a face lie on it.
const FLATNESS: f32 = 0.004;

/// Each face's corners, anticlockwise from outside. There are few points, so every three are tried.
pub fn around(points: &[Vec3]) -> Vec<Vec<Vec3>> {
    let mut normals: Vec<Vec3> = Vec::new();
    let mut faces = Vec::new();
    for (normal, origin) in planes_through(points) {
        let height = |point: &Vec3| (*point - origin).dot(normal);
        let is_outermost = points.iter().all(|point| height(point) < FLATNESS);
        let is_known = normals.iter().any(|known| known.distance(normal) < 0.02);
        if is_outermost && !is_known {
            let on_it = points.iter().filter(|point| height(point) > -FLATNESS);
            normals.push(normal);
            faces.push(in_order(on_it.copied().collect(), normal));
        }
    }
    faces
}

/// The normal and a point of each plane through three of the points, facing each way.
fn planes_through(points: &[Vec3]) -> Vec<(Vec3, Vec3)> {
    let mut planes = Vec::new();
    for (first, &a) in points.iter().enumerate() {
        for (second, &b) in points.iter().enumerate().skip(first + 1) {
            let normal = |&c: &Vec3| (b - a).cross(c - a);
            let normals = points[second + 1..].iter().map(normal);
            for normal in normals.filter(|normal| normal.length() > FLATNESS * FLATNESS) {
                planes.extend([(normal.normalize(), a), (-normal.normalize(), a)]);
            }
        }
    }
    planes
}

fn in_order(mut corners: Vec<Vec3>, normal: Vec3) -> Vec<Vec3> {
    let middle = corners.iter().sum::<Vec3>() / corners.len() as f32;
    let across = normal.any_orthonormal_vector();
    let upward = normal.cross(across);
    let bearing = |corner: &Vec3| {
        let offset = *corner - middle;
        offset.dot(upward).atan2(offset.dot(across))
    };
    corners.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    corners.dedup();
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_with_a_point_inside_has_six_square_faces_that_face_outward() {
        let corner = |bits: u32| UVec3::new(bits & 1, bits >> 1 & 1, bits >> 2).as_vec3() - 0.5;
        let points: Vec<Vec3> = (0..8).map(corner).chain([Vec3::splat(0.1)]).collect();
        let faces = around(&points);
        assert_eq!(faces.len(), 6);
        for face in faces {
            let normal = (face[1] - face[0]).cross(face[2] - face[0]);
            assert!(face.len() == 4 && normal.dot(face[0]) > 0.49);
        }
    }
}
