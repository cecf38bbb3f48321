//! The orientation and in-sphere determinants in exact integer arithmetic, the second stage of
//! `predicates.rs`.
//!
//! On a lattice, a sphere or a tilted plane, floating point decides few signs. This stage applies
//! when the coordinates, as multiples of a common power of two, fit in one or two words; otherwise
//! its functions return `None`. Shewchuk's expansions take any coordinates, but are more than ten
//! times as slow.

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::{Add, Sub};

/// The bits of a word that are kept free: for the sign, and for differences and sums to grow into.
const HEADROOM: u32 = 3;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const BIAS: u32 = f64::MAX_EXP as u32 - 1;

/// The sign of Shewchuk's `orient3d`.
pub(super) fn orientation(points: &[[f64; 3]; 4]) -> Option<Ordering> {
    Some(match rows(points)? {
        Rows::Short(rows) => volume::<1, 2, 3>(rows),
        Rows::Long(rows) => volume::<2, 4, 6>(rows),
    })
}

/// The sign of Shewchuk's `insphere`.
pub(super) fn power(points: &[[f64; 3]; 5]) -> Option<Ordering> {
    Some(match rows(points)? {
        Rows::Short(rows) => lifted_volume::<1, 2, 3, 5>(rows),
        Rows::Long(rows) => lifted_volume::<2, 4, 6, 10>(rows),
    })
}

type Row<const WORDS: usize> = [Integer<WORDS>; 3];

/// The rows of a determinant: each point minus the last, in integers of one word or of two.
enum Rows<const N: usize> {
    Short([Row<1>; N]),
    Long([Row<2>; N]),
}

#[inline(always)]
fn rows<const N: usize>(points: &[[f64; 3]]) -> Option<Rows<N>> {
    // Find the biased exponents of the highest and lowest set bits of any coordinate. `lowest` is
    // offset by `FRACTION_BITS`.
    let (mut highest, mut lowest) = (0, u32::MAX);
    for x in points.as_flattened() {
        let bits = x.abs().to_bits();
        let exponent = (bits >> FRACTION_BITS) as u32;
        let zeros = (bits | 1 << FRACTION_BITS).trailing_zeros();
        highest = highest.max(exponent);
        lowest = lowest.min(if bits == 0 { u32::MAX } else { exponent + zeros });
    }
    let length = (highest + FRACTION_BITS + 1).checked_sub(lowest)?;
    let per_unit = f64::from_bits(u64::from(2 * BIAS + FRACTION_BITS - lowest) << FRACTION_BITS);
    if length + HEADROOM <= i64::BITS {
        let at = |i: usize, axis: usize| (points[i][axis] * per_unit) as i64;
        let step = |i, axis| Integer([(at(i, axis) - at(N, axis)) as u64]);
        return Some(Rows::Short(from_fn(|i| from_fn(|axis| step(i, axis)))));
    }
    (length + HEADROOM <= i128::BITS).then(|| {
        let at = |i: usize, axis: usize| to_i128(points[i][axis] * per_unit);
        let words = |x: i128| Integer([x as u64, (x >> u64::BITS) as u64]);
        Rows::Long(from_fn(|i| from_fn(|axis| words(at(i, axis) - at(N, axis)))))
    })
}

/// Converts a whole number below 2¹²⁶ in magnitude, without the library call that `as` would make.
#[inline(always)]
fn to_i128(x: f64) -> i128 {
    const BASE: f64 = (1_u64 << 63) as f64;
    let high = (x / BASE) as i64;
    (i128::from(high) << 63) + i128::from((x - high as f64 * BASE) as i64)
}

#[inline(always)]
fn minor<const W1: usize, const W2: usize>(p: Row<W1>, q: Row<W1>) -> Integer<W2> {
    p[0].times(q[1]) - q[0].times(p[1])
}

/// The sign of a 3 × 3 determinant. `Wk` is the number of words in a product of k coordinates.
fn volume<const W1: usize, const W2: usize, const W3: usize>([a, b, c]: [Row<W1>; 3]) -> Ordering {
    let term = |p: Row<W1>, q, r| p[2].times::<W2, W3>(minor(q, r));
    (term(a, b, c) + term(b, c, a) + term(c, a, b)).sign()
}

fn lifted_volume<const W1: usize, const W2: usize, const W3: usize, const W5: usize>(
    [a, b, c, d]: [Row<W1>; 4],
) -> Ordering {
    let (ab, bc, cd, da) = (minor(a, b), minor(b, c), minor(c, d), minor(d, a));
    let (ac, bd) = (minor(a, c), minor(b, d));
    let term = |p: Row<W1>, minor: Integer<W2>| p[2].times::<W2, W3>(minor);
    let abc = term(a, bc) - term(b, ac) + term(c, ab);
    let bcd = term(b, cd) - term(c, bd) + term(d, bc);
    let cda = term(c, da) + term(d, ac) + term(a, cd);
    let dab = term(d, ab) + term(a, bd) + term(b, da);
    let lifted = |[x, y, z]: Row<W1>, volume: Integer<W3>| {
        (x.times::<W1, W2>(x) + y.times(y) + z.times(z)).times::<W3, W5>(volume)
    };
    (lifted(d, abc) - lifted(c, dab) + lifted(b, cda) - lifted(a, bcd)).sign()
}

/// A signed integer in two's complement, with the lowest word first.
#[derive(Clone, Copy)]
struct Integer<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Integer<WORDS> {
    /// All ones if it is negative, or else 0.
    #[inline(always)]
    fn sign_mask(self) -> u64 {
        (self.0[WORDS - 1] as i64 >> (i64::BITS - 1)) as u64
    }

    fn sign(self) -> Ordering {
        (self.0[WORDS - 1] as i64).cmp(&0).then(self.0.cmp(&[0; WORDS]))
    }

    #[inline(always)]
    fn times<const OTHER: usize, const BOTH: usize>(self, other: Integer<OTHER>) -> Integer<BOTH> {
        const { assert!(BOTH == WORDS + OTHER) };
        let mut words = [0; BOTH];
        for i in 0..WORDS {
            let mut carry = 0;
            for j in 0..OTHER {
                (words[i + j], carry) = self.0[i].carrying_mul_add(other.0[j], words[i + j], carry);
            }
            words[i + OTHER] = carry;
        }
        // The loop read the factors as unsigned, which makes a negative one too large by a power of
        // two. Subtracting the other factor, shifted, corrects that.
        let shifted = |words: &[u64], mask: u64| {
            Integer(from_fn(|i| (i + words.len()).checked_sub(BOTH).map_or(0, |i| words[i] & mask)))
        };
        Integer(words) - shifted(&other.0, self.sign_mask()) - shifted(&self.0, other.sign_mask())
    }
}

impl<const WORDS: usize> Add for Integer<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        let mut carry = false;
        for i in 0..WORDS {
            (self.0[i], carry) = self.0[i].carrying_add(other.0[i], carry);
        }
        self
    }
}

impl<const WORDS: usize> Sub for Integer<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        let mut borrow = false;
        for i in 0..WORDS {
            (self.0[i], borrow) = self.0[i].borrowing_sub(other.0[i], borrow);
        }
        self
    }
}
