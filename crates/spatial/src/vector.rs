//! Helpers for hot loops that the compiler should turn into vector code, with no `unsafe`: a macro
//! that picks the instruction set at run time, and conversions between tests and bit masks.

/// Defines a function once for each vector extension, and picks among them at run time. What it
/// calls must be `#[inline(always)]` to gain from that. Call it with round brackets, inside which
/// rustfmt still formats.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorized {
    ($function:item) => {
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512bw+avx512dq+avx512vl+avx512vpopcntdq+avx2+bmi1+bmi2+lzcnt+popcnt",
            "x86_64+avx2+bmi1+bmi2+lzcnt+popcnt",
        ))]
        $function
    };
}
pub(crate) use vectorized;

/// A mask whose bit i is set if `bytes[i]` is negative. The compiler does not find this instruction
/// by itself.
#[inline(always)]
pub fn sign_bits(bytes: [i8; 16]) -> u32 {
    #[cfg(target_arch = "x86_64")]
    return safe_arch::move_mask_i8_m128i(bytes.into()).cast_unsigned();
    #[cfg(not(target_arch = "x86_64"))]
    return wide::i8x16::from_array(bytes).to_bitmask();
}

/// A word whose bit i is set if `holds(i)`.
#[inline(always)]
pub fn mask(holds: impl Fn(usize) -> bool) -> u64 {
    let mut bytes = [0; 64];
    for (i, byte) in bytes.iter_mut().enumerate() {
        *byte = i8::from(holds(i)).wrapping_neg();
    }
    let quarter = |i: usize| u64::from(sign_bits(bytes.as_chunks().0[i])) << (16 * i);
    quarter(0) | quarter(1) | quarter(2) | quarter(3)
}

/// The indices of a word's set bits, lowest first.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
