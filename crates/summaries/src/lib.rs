//! The usual summaries of persistence diagrams, as vectors of one length.
//!
//! A bar (b, d) has the persistence p = d − b, a weight w, and the tent
//! Λ(t) = √2 max(0, min(t − b, d − t)).
//!
//! | [`Kind`] | Value | From |
//! | --- | --- | --- |
//! | `Image` | Σ w × the Gaussian density around (b, p) | Adams et al., 2017 |
//! | `Landscape` | The k-th largest Λ(t) | Bubenik, 2015 |
//! | `Silhouette` | Σ w Λ(t) / Σ w | Chazal et al., 2014 |
//! | `Betti` | The number of bars with b ≤ t < d | |
//! | `Entropy` | −Σ q ln q, with q = p / Σ p | Chintakunta et al., 2015 |
//! | `EntropyCurve` | That sum over the bars with b ≤ t < d | Atienza et al., 2020 |
//!
//! # Conventions
//!
//! - Values, their order and the fitted ranges are those of `gudhi.representations`.
//! - Betti curves count infinite bars. The other kinds leave them out, with a note.
//! - A diagram without bars has the summary 0.
//! - Ranges that are not given are fitted to all the diagrams together. The result is a [`Layout`],
//!   with which [`Summarizer::like`] samples other diagrams at the same points.
//!
//! ```
//! use persiwave_core::Diagram;
//! use persiwave_summaries::{Kind, Summarizer};
//!
//! let first = [Diagram::from_bars([(1, 0.0, 4.0), (1, 1.0, 3.0)])?];
//! let curves = Summarizer::new(Kind::Betti).resolution(3).summarize(&first)?;
//! assert_eq!(curves.layout().columns(), ["t1", "t2", "t3"]);
//! assert_eq!(curves.values(), [2.0, 2.0, 1.0]);
//!
//! let second = [Diagram::from_bars([(1, 1.5, 9.0)])?];
//! assert_eq!(Summarizer::like(curves.layout()).summarize(&second)?.values(), [0.0, 1.0, 1.0]);
//! # Ok::<(), persiwave_summaries::Error>(())
//! ```

mod axis;
mod band;
mod coverage;
mod curves;
mod entropy;
mod error;
mod expected;
mod image;
mod kind;
mod layout;
mod note;
mod summaries;
mod summarizer;

pub use axis::{Axis, Trim};
pub use band::{Band, Bootstrap};
#[doc(hidden)]
pub use entropy::plain_entropy;
pub use error::Error;
pub use expected::Expected;
pub use kind::Kind;
pub use layout::Layout;
pub use note::Caveat;
pub use summaries::Summaries;
pub use summarizer::Summarizer;
