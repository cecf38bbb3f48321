//! A filter without branches, for tests whose outcome a branch predictor cannot guess.

/// The numbers below `count` that pass the test.
#[inline(always)]
pub(crate) fn sieve(count: usize, mut passes: impl FnMut(usize) -> bool) -> Vec<u32> {
    // Room for every number is cheap, as zeroed pages cost nothing until they are written.
    let (mut kept, mut length) = (vec![0; count], 0);
    for number in 0..count {
        kept[length] = number as u32;
        length += usize::from(passes(number));
    }
    kept.truncate(length);
    kept
}
