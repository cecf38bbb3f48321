//! Exact cubical persistence of series, images and volumes.
