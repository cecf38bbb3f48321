//! Random numbers that do not depend on the number of threads.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The generator of the draw numbered `index`.
pub(crate) fn stream(seed: u64, index: usize) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    // Streams count down, as the samplers' count up: one seed may serve both.
    rng.set_stream(!(index as u64));
    rng
}
