//! Breaks ties between equal levels pseudo-randomly. The Morse engine falls back on this order when
//! the array's own makes H1 of a volume too slow.

use persiwave_core::support::Pieces;

use crate::Error;
use crate::task::Task;

/// Knuth's constants for a linear congruential generator of 64 bits.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
const INCREMENT: u64 = 1_442_695_040_888_963_407;

/// Each pixel's rank by level, with ties in an order that is always the same but looks random.
pub(crate) fn shuffled_ranks(task: Task<'_>) -> Result<Vec<f64>, Error> {
    let count = task.levels.values.len();
    // The peak is the list and its pieces, or later a piece, a copy to sort it, and the ranks.
    task.require(count * (2 * size_of::<(f64, usize)>() + size_of::<f64>()))?;
    let level = |&(level, _): &(f64, usize)| level;
    let pieces =
        Pieces::of((0..count).map(|place| (task.levels.at(place), place)).collect(), level);
    let (mut ranks, mut rank, mut state) = (vec![0.0; count], 0.0, 0_u64);
    for mut piece in pieces.sorted(level) {
        task.monitor.check()?;
        for tied in piece.chunk_by_mut(|a, b| a.0 == b.0) {
            for last in 1..tied.len() {
                state = state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
                tied.swap(last, (((state >> 32) * (last as u64 + 1)) >> 32) as usize);
            }
        }
        for (_, place) in piece {
            (ranks[place], rank) = (rank, rank + 1.0);
        }
    }
    Ok(ranks)
}
