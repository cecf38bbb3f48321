//! Records which code paths a computation took, so that a test can assert that it reached the code
//! that it is about.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

macro_rules! paths {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// One side of a choice that depends on a size.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Path {
            $($(#[$doc])* $name,)*
        }

        #[cfg(test)]
        impl Path {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

paths! {
    /// The planar method gave the diagram.
    Planar,
    /// The planar method gave up, since rounding put the geometry in doubt.
    PlanarInDoubt,
    LuneByWalk,
    LuneAfterLongWalk,
    FaceByTable,
    FaceBySweep,
    FaceTooWide,
    Line,
    Boruvka,
    Prim,
    /// The method of cocycles, in `local`, gave the diagram.
    Local,
    LocalGaveUp,
    CocyclesAdded,
    PivotContested,
    CoboundarySubtracted,
    Coarsened,
    BlocksAdded,
    HorizonLowered,
    ShellCut,
    /// The sweep used bit rows.
    Rows,
    /// The sweep used neighbour lists.
    Lists,
    /// The sweep outgrew the lists, and started again with bit rows.
    ListsOutgrown,
    Tabulated,
    ClassesAsRows,
    BandByScan,
    BandByTree,
    LaterBand,
    SortedByBuckets,
    SortedInHalves,
    SweepShared,
    LateEmptyLune,
    /// The sweep stopped because no class was alive and none could be born.
    StoppedEarly,
    /// The sweep stopped because one point was adjacent to all others.
    StoppedAtCone,
}

/// The paths taken. Outside the tests nothing is recorded.
#[derive(Default)]
pub(crate) struct Trace(AtomicU64);

impl Trace {
    #[inline(always)]
    pub(crate) fn record(&self, path: Path) {
        if cfg!(test) {
            self.0.fetch_or(1 << path as u32, Relaxed);
        }
    }

    #[cfg(test)]
    pub(crate) fn took(&self, path: Path) -> bool {
        self.0.load(Relaxed) >> path as u32 & 1 == 1
    }
}
