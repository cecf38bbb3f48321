//! Traces the faces of the plane graph of edges with empty lunes.
//!
//! Each bounded face is a union of Delaunay triangles, and a hole of the Rips complex until it is
//! filled. A *side* is a directed edge, as in `mesh.rs`.

use std::ops::Range;

use persiwave_core::support::larger;

use super::mesh::Mesh;

pub(super) struct Faces {
    pub(super) all: Vec<Face>,
    /// The number of the face on the left of each side with an empty lune.
    pub(super) left_of: Vec<u32>,
    walks: Vec<u32>,
}

pub(super) struct Face {
    walk: Range<u32>,
    pub(super) is_bounded: bool,
    pub(super) longest_side: f64,
    /// The key of the longest Delaunay edge inside.
    pub(super) longest_chord: f64,
}

impl Faces {
    pub(super) fn of(mesh: &Mesh) -> Self {
        let mut left_of = vec![u32::MAX; mesh.sides() as usize];
        let (mut all, mut walks) = (Vec::new(), Vec::new());
        for start in (0..mesh.sides()).filter(|&side| mesh.has_empty_lune(side)) {
            if left_of[start as usize] != u32::MAX {
                continue;
            }
            let (mut side, first) = (start, walks.len() as u32);
            let (mut is_bounded, mut longest_side, mut longest_chord) = (true, 0.0, 0.0);
            loop {
                is_bounded &= !mesh.is_outer(side);
                if mesh.has_empty_lune(side) {
                    left_of[side as usize] = all.len() as u32;
                    longest_side = larger(longest_side, mesh.key(side));
                    walks.push(mesh.side(side).from);
                    side = mesh.side(side).next;
                } else {
                    longest_chord = larger(longest_chord, mesh.key(side));
                    side = mesh.turn(side);
                }
                if side == start {
                    break;
                }
            }
            let walk = first..walks.len() as u32;
            all.push(Face { walk, is_bounded, longest_side, longest_chord });
        }
        Self { all, left_of, walks }
    }

    /// The vertices round the face's boundary. Some appear more than once if edges dangle into the
    /// face.
    pub(super) fn walk(&self, face: &Face) -> &[u32] {
        &self.walks[face.walk.start as usize..face.walk.end as usize]
    }
}
