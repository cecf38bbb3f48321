//! Bit sets of vertices, for the inner loops of the sweep.
//!
//! A set is a slice of blocks of `W` words. Each loop is written so that the compiler handles a
//! whole block with one vector operation.

use persiwave_spatial::support::sign_bits;
pub(crate) use persiwave_spatial::support::{mask, ones};
pub(crate) use persiwave_spatial::vectorized;

/// A word with its lowest `count` bits set, or all 64 if `count` is larger.
#[inline(always)]
pub(crate) fn prefix(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// Call this in a loop over blocks to keep each block one vector. From eight blocks on, the
/// compiler would otherwise vectorize across the blocks with gathers, which is several times
/// slower.
#[inline(always)]
pub(crate) fn keep_blocks_whole() {
    std::hint::black_box(());
}

/// Replaces each word of `set` by `rule` of it and the matching words of `x` and `y`.
#[inline(always)]
pub(crate) fn update<const W: usize>(
    set: &mut [[u64; W]],
    x: &[[u64; W]],
    y: &[[u64; W]],
    rule: impl Fn(u64, u64, u64) -> u64,
) {
    for ((block, &x), &y) in set.iter_mut().zip(x).zip(y) {
        let old = *block;
        *block = std::array::from_fn(|i| rule(old[i], x[i], y[i]));
        keep_blocks_whole();
    }
}

/// The least member.
#[inline(always)]
pub(crate) fn first<const W: usize>(set: &[[u64; W]]) -> Option<usize> {
    for (pair, blocks) in set.chunks(2).enumerate() {
        // Which word holds the member is unpredictable, so the loop branches only once for each
        // pair of blocks and finds the word from a mask.
        let mut occupied = [0; 16];
        for i in 0..W {
            occupied[i] = i8::from(blocks[0][i] != 0).wrapping_neg();
            occupied[W + i] = i8::from(blocks[blocks.len() - 1][i] != 0).wrapping_neg();
        }
        let occupied = sign_bits(occupied);
        if occupied != 0 {
            let word = occupied.trailing_zeros() as usize;
            let bit = blocks.as_flattened()[word].trailing_zeros() as usize;
            return Some((2 * W * pair + word) * 64 + bit);
        }
    }
    None
}

/// Whether `x` and `y` share a member that is not in `except`.
#[inline(always)]
pub(crate) fn meets_outside<const W: usize>(
    x: &[[u64; W]],
    y: &[[u64; W]],
    except: &[[u64; W]],
) -> bool {
    for ((x, y), except) in x.iter().zip(y).zip(except) {
        if (0..W).fold(0, |all, i| all | (x[i] & y[i] & !except[i])) != 0 {
            return true;
        }
    }
    false
}

#[inline(always)]
pub(crate) fn count<const W: usize>(set: &[[u64; W]]) -> u64 {
    let in_block = |block: &[u64; W]| {
        keep_blocks_whole();
        block.iter().map(|word| u64::from(word.count_ones())).sum::<u64>()
    };
    set.iter().map(in_block).sum()
}

#[inline(always)]
pub(crate) fn toggle<const W: usize>(set: &mut [[u64; W]], member: usize) {
    set.as_flattened_mut()[member / 64] ^= 1 << (member % 64);
}

/// Reusable memory for sets, aligned to the size of a block. A block that straddles two cache lines
/// stalls the processor when it is read back.
#[derive(Default)]
pub(crate) struct Scratch(Vec<u64>);

impl Scratch {
    #[inline(always)]
    pub(crate) fn blocks<const W: usize>(&mut self, count: usize) -> &mut [[u64; W]] {
        if self.0.len() < (count + 1) * W {
            self.0.resize((count + 1) * W, 0);
        }
        let offset = self.0.as_ptr().align_offset(8 * W).min(W);
        self.0[offset..][..count * W].as_chunks_mut().0
    }
}
