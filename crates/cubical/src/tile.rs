//! A *tile* is a run of 64 consecutive values. A test on a tile gives one word, with a bit for each
//! value, which lets the hot loops run as vector code with few branches.

/// The number of values in a tile.
pub(crate) const TILE: usize = u64::BITS as usize;

/// The word whose bit i is `test(i)`.
#[inline(always)]
pub(crate) fn word(test: impl Fn(usize) -> bool) -> u64 {
    /// Multiplying by this gathers the lowest bits of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; TILE];
    for (place, byte) in bytes.iter_mut().enumerate() {
        *byte = u8::from(test(place));
    }
    let mut packed = [0; 8];
    for (byte, &eight) in packed.iter_mut().zip(bytes.as_chunks().0) {
        *byte = (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8;
    }
    u64::from_le_bytes(packed)
}

/// The positions of a word's set bits, each plus `first`. On noise this loop has one unpredictable
/// branch, where testing every bit would have 64.
#[inline(always)]
pub(crate) fn ones(first: usize, mut word: u64) -> impl ExactSizeIterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let place = first + word.trailing_zeros() as usize;
        word &= word - 1;
        place
    })
}
