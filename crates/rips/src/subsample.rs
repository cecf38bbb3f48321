//! Greedy (farthest-point) subsampling, with a bound on how far it moves the diagram.

use persiwave_core::{DistanceMatrix, Monitor, Space, SpaceRef};

use crate::input::Input;
use crate::space::Edges;
use crate::{Error, Metric};

/// Points chosen one by one, each the farthest from those before it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subsample {
    /// The chosen points, in the form of the input.
    pub space: Space,
    /// Their indices in the input, in the order chosen, starting with point 0.
    pub indices: Vec<usize>,
    /// Every point is within this distance of a chosen one.
    pub covering_radius: f64,
    /// The bottleneck distance between the two full diagrams is at most this, in every dimension.
    /// For a matrix, that takes the triangle inequality on trust.
    pub error_bound: f64,
}

pub(crate) fn subsample(
    space: SpaceRef<'_>,
    count: usize,
    metric: Metric,
    monitor: &Monitor,
) -> Result<Subsample, Error> {
    if count == 0 {
        return Err(Error::EmptySubsample);
    }
    let input = Input::new(space, metric)?;
    let Edges::All(keys) = input.edges() else {
        return Err(Error::SparseSubsample);
    };
    let (chosen, covering_key) = keys.farthest_first(count, monitor)?;
    let indices: Vec<usize> = chosen.into_iter().map(|v| input.label(v)).collect();
    let covering_radius = input.length(covering_key);
    let (space, error_bound) = match space {
        SpaceRef::Points(cloud) => {
            // 1 − cos θ is c²/2 for the chord c, and chords are a metric. So the bound in chords is
            // 2√(2r), and c²/2 changes at most twice as fast as c.
            let bound = if matches!(metric, Metric::Cosine | Metric::Correlation) {
                4.0 * (2.0 * covering_radius).sqrt()
            } else {
                2.0 * covering_radius
            };
            (cloud.select(&indices)?.into(), bound)
        }
        _ => {
            let pairs = (0..indices.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            let lower =
                pairs.map(|(i, j)| keys.get(indices[i] as u32, indices[j] as u32)).collect();
            (DistanceMatrix::from_lower(lower)?.into(), 2.0 * covering_radius)
        }
    };
    Ok(Subsample { space, indices, covering_radius, error_bound })
}
