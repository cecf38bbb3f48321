//! The maximum and the minimum of two floats, for hot loops. They skip the standard library's
//! handling of NaN, which is slow in vector code.

/// The greater of `a` and `b`. It compiles to one instruction, unlike [`f64::max`].
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The lesser of `a` and `b`. It compiles to one instruction, unlike [`f64::min`].
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
