//! Which ways the engine went, so that a test can assert that it reached the code it is about.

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
    /// It left the cloud to another method, since rounding put the geometry in doubt.
    PlanarInDoubt,
    LuneByWalk,
    LuneAfterLongWalk,
    FaceByTable,
    FaceBySweep,
    FaceTooWide,
    Line,
    Boruvka,
    Prim,
    /// The local method gave the diagram.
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
    /// It used neighbour lists.
    Lists,
    /// It outgrew the lists, and started again with rows.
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
    /// It stopped as no class lived, and none could start.
    StoppedEarly,
    /// It stopped as one point was adjacent to all.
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
