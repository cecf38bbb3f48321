//! Estimates the memory of a list of clouds, so that it can be checked against the budget first.

/// The overhead of a cloud: its own fields, the allocator's, and its entry in a batch.
const BYTES_PER_CLOUD: f64 = 64.0;

/// The bytes of `clouds` clouds, each of `points` points with `values` 8-byte values.
pub(crate) fn bytes(clouds: usize, points: usize, values: f64) -> f64 {
    clouds as f64 * (8.0 * points as f64 * values + BYTES_PER_CLOUD)
}
