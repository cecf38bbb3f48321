//! A small filtered complex, in one form for Rips and alpha.

use persiwave_core::{Bar, Pair};

/// A filtration with its bars. Scales are in the filtration's own unit (diameters for Rips, radii
/// for alpha), and simplices are in order of arrival.
pub(crate) struct Complex {
    /// The scale when the balls have diameter 1: that is 1 for Rips, and 0.5 for alpha.
    pub per_diameter: f64,
    /// The number of vertices. Alpha has one vertex for all the copies of a point.
    pub vertices: usize,
    pub edges: Vec<Edge>,
    /// The triangles to draw, which for Rips may be only some of them.
    pub triangles: Vec<Triangle>,
    pub classes: Vec<Class>,
}

pub(crate) struct Edge {
    pub ends: [usize; 2],
    pub scale: f64,
}

pub(crate) struct Triangle {
    pub corners: [usize; 3],
    pub scale: f64,
    /// The number of triangles in the complex once this one is in, drawn or not.
    pub count: usize,
}

/// A bar and the simplices behind it.
pub(crate) struct Class {
    pub dim: usize,
    /// Each simplex is a list of points.
    pub pair: Pair<Vec<usize>>,
    /// In dimension 1, the edges of a representative.
    pub cycle: Vec<[usize; 2]>,
}

impl Complex {
    /// The edges and the triangles to draw when the balls have this diameter.
    pub(crate) fn at(&self, diameter: f64) -> (&[Edge], &[Triangle]) {
        let scale = self.per_diameter * diameter;
        let edges = self.edges.partition_point(|edge| edge.scale <= scale);
        let triangles = self.triangles.partition_point(|triangle| triangle.scale <= scale);
        (&self.edges[..edges], &self.triangles[..triangles])
    }

    pub(crate) fn bars(&self, dim: usize) -> impl Iterator<Item = Bar> {
        self.classes.iter().filter(move |class| class.dim == dim).map(|class| class.pair.bar)
    }

    /// The balls' diameter at the last finite death.
    pub(crate) fn last_death(&self) -> Option<f64> {
        let deaths = self.classes.iter().map(|class| class.pair.bar.death);
        deaths.filter(|death| death.is_finite()).reduce(f64::max).map(|d| d / self.per_diameter)
    }
}

/// The points that these edges connect to `start`, itself included.
pub(crate) fn piece(edges: &[Edge], points: usize, start: usize) -> Vec<usize> {
    let mut labels = Vec::from_iter(0..points);
    for edge in edges {
        let [kept, lost] = edge.ends.map(|end| labels[end]);
        if kept != lost {
            let merged = labels.iter_mut().filter(|label| **label == lost);
            merged.for_each(|label| *label = kept);
        }
    }
    Vec::from_iter((0..points).filter(|&point| labels[point] == labels[start]))
}

/// The Euclidean distance. It is summed as the Rips engine sums it, so that an edge arrives exactly
/// when its bar says.
pub(crate) fn distance(p: &[f64], q: &[f64]) -> f64 {
    let gaps = p.iter().zip(q).map(|(x, y)| (x - y).abs());
    // A power of two keeps the squares in range, and changes no rounding.
    let widest = gaps.clone().fold(f64::MIN_POSITIVE, f64::max);
    let unit = f64::from_bits(widest.min(f64::MAX).to_bits() & f64::INFINITY.to_bits());
    let squares = gaps.map(|gap| (gap / unit) * (gap / unit));
    squares.sum::<f64>().sqrt() * unit
}
