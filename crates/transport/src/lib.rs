//! Exact optimal partial transport, Wasserstein and bottleneck distances.
//!
//! A plan between two persistence measures says how much mass goes from each atom of the first to
//! each atom of the second. The diagonal takes any surplus and makes up any shortfall. Moving a
//! unit of mass from x to y costs ‖x − y‖<sub>q</sub><sup>p</sup>, and the distance
//! OT<sub>p,q</sub> is the p-th root of the least total cost (Divol and Lacombe, 2021). Between
//! diagrams it is the Wasserstein distance. As p → ∞ it tends to the bottleneck distance: the
//! least, over all plans, of the longest move.
//!
//! # Conventions
//!
//! - The defaults are p = 1 and q = ∞, as in GUDHI.
//! - The point (b, d) lies 2<sup>1/q</sup> (d − b)/2 from the diagonal.
//! - Infinite bars are matched only with each other, and the length of such a move is the
//!   difference of the births. If the two measures have different masses of infinite bars, the
//!   distance is infinite.
//! - Masses that are in simple ratios up to rounding are treated as exactly so: ten masses of 0.1
//!   balance a mass of 1. Other masses are represented to within 10⁻³⁰ of the total.
//! - Every result is certified optimal to a relative error of about 10⁻¹¹, in any units. If that
//!   fails, an [`Error`] is returned instead.
//!
//! ```
//! use persiwave_core::Measure;
//! use persiwave_transport::Transport;
//!
//! let a = Measure::new([(0.0, 10.0, 1.0), (1.0, 7.0, 1.0)])?;
//! let b = Measure::new([(0.0, 14.0, 1.0)])?;
//! // The long bar moves by 4, and the short one by 3 to the diagonal.
//! assert!((Transport::new().p(2.0).distance(&a, &b)? - 5.0).abs() < 1e-12);
//! assert_eq!(Transport::bottleneck().distance(&a, &b)?, 4.0);
//! # Ok::<(), persiwave_transport::Error>(())
//! ```

mod bottleneck;
mod boxes;
mod check;
mod dual;
mod error;
mod essential;
mod finite;
mod ground;
mod lattice;
mod mass;
mod multiscale;
mod network;
mod paths;
mod plan;
mod simplex;
mod sites;
#[cfg(test)]
mod tests;
mod transport;
mod tree;
mod warm;

// The unit tests share their oracles with the others, which know the crate by this name.
#[cfg(test)]
extern crate self as persiwave_transport;

pub use error::Error;
pub use plan::{Move, Plan};
pub use transport::Transport;
#[doc(hidden)]
pub use warm::WarmStart;
