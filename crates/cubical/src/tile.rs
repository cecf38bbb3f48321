//! Tests on many values at once, as the bits of a word.

/// The values that share a word.
pub(crate) const TILE: usize = u64::BITS as usize;

/// A bit for each place in a tile that passes a test.
#[inline(always)]
pub(crate) fn word(test: impl Fn(usize) -> bool) -> u64 {
    /// A product with this has the lowest bits of eight bytes in its top byte.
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

/// The places of a word's ones, counted from `first`. Going through them has one branch that noise
/// can mislead, where testing each place has 64.
#[inline(always)]
pub(crate) fn ones(first: usize, mut word: u64) -> impl ExactSizeIterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let place = first + word.trailing_zeros() as usize;
        word &= word - 1;
        place
    })
}
