//! The Rips complex of a few points in the plane, for Figures 1 and 2.

use persiwave_plot::chart::{Color, Marker, Panel, Point, Stroke};

/// The simplices up to dimension 2 whose diameter is at most the scale.
pub(super) struct Complex<'a> {
    points: &'a [Point],
    pub(super) edges: Vec<[usize; 2]>,
    pub(super) triangles: Vec<[usize; 3]>,
}

impl<'a> Complex<'a> {
    pub(super) fn new(points: &'a [Point], scale: f64) -> Self {
        let near = |i: usize, j: usize| {
            let ([x0, y0], [x1, y1]) = (points[i], points[j]);
            ((x0 - x1).powi(2) + (y0 - y1).powi(2)).sqrt() <= scale
        };
        let later = |i: usize| (i + 1..points.len()).filter(move |&j| near(i, j));
        let edges = (0..points.len()).flat_map(|i| later(i).map(move |j| [i, j]));
        let edges: Vec<_> = edges.collect();
        let cofaces = |&[i, j]: &[usize; 2]| {
            let common = later(j).filter(move |&k| near(i, k));
            common.map(move |k| [i, j, k])
        };
        let triangles = edges.iter().flat_map(cofaces).collect();
        Self { points, edges, triangles }
    }

    pub(super) fn draw(&self, panel: &mut Panel) {
        let at = |i: usize| self.points[i];
        for triangle in &self.triangles {
            // White underneath keeps overlapping triangles from darkening.
            panel.polygon(triangle.map(at), Color::WHITE);
            panel.polygon(triangle.map(at), Color::series(0).opacity(0.3));
        }
        let edges = self.edges.iter().map(|edge| edge.map(at));
        panel.lines(edges, Stroke::new(Color::INK, 0.7));
        let points = self.points.iter().copied();
        panel.scatter(points, Marker::Disc, 2.2, Color::series(1));
    }
}
