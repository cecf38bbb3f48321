//! Topological data analysis, from point clouds to the expected persistence diagram.

pub use persiwave_core::*;
pub use persiwave_io as io;
pub use persiwave_learn as learn;
pub use persiwave_plot as plot;
pub use persiwave_rips as rips;
pub use persiwave_samplers as samplers;
pub use persiwave_transport as transport;
pub use persiwave_wavelet as wavelet;
