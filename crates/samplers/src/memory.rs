//! What a list of clouds takes.

/// Beside the values: a cloud's own fields, the allocator's, and its place in a batch.
const BYTES_PER_CLOUD: f64 = 64.0;

/// The bytes of so many clouds, each of so many points with so many 8-byte values.
pub(crate) fn bytes(clouds: usize, points: usize, values: f64) -> f64 {
    clouds as f64 * (8.0 * points as f64 * values + BYTES_PER_CLOUD)
}
