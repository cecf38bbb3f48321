//! A *record* is what the methods keep of each persistence pair. They are generic over it, so that
//! a plain diagram does not pay for finding the pixels of birth and death.

use persiwave_core::support::Pieces;
use persiwave_core::{Bar, Pair};

/// A bar alone, or a bar with its pixels.
pub(crate) trait Record: Copy + Send + Sync {
    const HAS_PLACES: bool;

    /// `places` gives the indices of the birth and the death in the flattened array.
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

/// A bar with its two pixels, each as its index in the flattened array.
pub(crate) type Located = Pair<u32>;

impl Record for Located {
    const HAS_PLACES: bool = true;

    #[inline(always)]
    fn new(bar: Bar, places: impl FnOnce() -> [usize; 2]) -> Self {
        let [birth, death] = places();
        Pair::new(bar, birth as u32, death as u32)
    }

    #[inline(always)]
    fn bar(&self) -> Bar {
        self.bar
    }
}

/// Yields the records sorted by birth and then by death, a piece at a time. The pieces must have
/// been cut by birth.
pub(crate) fn sorted<R: Record>(records: Pieces<R>) -> impl Iterator<Item = Vec<R>> {
    records.sorted_twice(R::birth, |record| record.bar().death)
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
