//! Arithmetic in Z/p.

/// The field Z/p. Its elements are the numbers from 0 to p − 1.
#[derive(Clone, Copy, Debug)]
pub struct Field(u32);

impl Field {
    /// Z/2.
    pub const TWO: Self = Self(2);

    /// `None` unless `p` is prime.
    pub fn new(p: u32) -> Option<Self> {
        let is_prime = p >= 2 && (2..=p.isqrt()).all(|d| !p.is_multiple_of(d));
        is_prime.then_some(Self(p))
    }

    /// The element that an integer stands for.
    #[inline]
    pub fn residue(self, x: i32) -> u32 {
        i64::from(x).rem_euclid(i64::from(self.0)) as u32
    }

    /// The prime p.
    #[inline]
    pub fn order(self) -> u32 {
        self.0
    }

    /// Simplifies a chain of `(cell, coefficient)` terms: sorts them, adds up the coefficients of
    /// each cell, and drops the zeros.
    pub fn sum_up<T: Copy + Ord>(self, terms: &mut Vec<(T, u32)>) {
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 = self.add(kept.1, next.1);
            }
            is_same
        });
        terms.retain(|term| term.1 != 0);
    }

    /// x + y.
    #[inline]
    pub fn add(self, x: u32, y: u32) -> u32 {
        if x >= self.0 - y { x - (self.0 - y) } else { x + y }
    }

    /// `x` times (−1)^`exponent`.
    #[inline]
    pub fn signed(self, x: u32, exponent: usize) -> u32 {
        if exponent.is_multiple_of(2) || x == 0 { x } else { self.0 - x }
    }

    /// x times y, which is quickest if y is 1.
    #[inline]
    pub fn multiply(self, x: u32, y: u32) -> u32 {
        if y == 1 { x } else { (u64::from(x) * u64::from(y) % u64::from(self.0)) as u32 }
    }

    /// 1 / x, by Fermat's little theorem.
    pub fn inverse(self, x: u32) -> u32 {
        let (mut power, mut square, mut exponent) = (1, x, self.0 - 2);
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.multiply(power, square);
            }
            square = self.multiply(square, square);
            exponent /= 2;
        }
        power
    }
}
