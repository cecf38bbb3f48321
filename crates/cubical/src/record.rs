//! What is kept of each pair of cells.

use persiwave_core::Bar;

/// A bar alone, or a bar with its pixels.
pub(crate) trait Record: Copy + Send + Sync {
    const HAS_PLACES: bool;

    /// `places` gives those of the birth and the death in the array.
    fn new(bar: Bar, places: impl FnOnce() -> [usize; 2]) -> Self;

    fn bar(&self) -> Bar;

    #[inline(always)]
    fn birth(&self) -> f64 {
        self.bar().birth
    }
}

impl Record for Bar {
    const HAS_PLACES: bool = false;

    #[inline(always)]
    fn new(bar: Bar, _: impl FnOnce() -> [usize; 2]) -> Self {
        bar
    }

    #[inline(always)]
    fn bar(&self) -> Bar {
        *self
    }
}

/// A bar, and the places in the array of its birth and, if it is finite, its death.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located {
    pub(crate) bar: Bar,
    pub(crate) places: [usize; 2],
}

impl Record for Located {
    const HAS_PLACES: bool = true;

    #[inline(always)]
    fn new(bar: Bar, places: impl FnOnce() -> [usize; 2]) -> Self {
        Self { bar, places: places() }
    }

    #[inline(always)]
    fn bar(&self) -> Bar {
        self.bar
    }
}

/// Keeps a pair unless its bar has length zero, as that of two absent cells has.
#[inline(always)]
pub(crate) fn keep<R: Record>(
    records: &mut Vec<R>,
    birth: f64,
    death: f64,
    places: impl FnOnce() -> [usize; 2],
) {
    debug_assert!(birth <= death);
    if birth < death {
        // Adding zero turns −0 into 0.
        records.push(R::new(Bar { birth: birth + 0.0, death: death + 0.0 }, places));
    }
}
