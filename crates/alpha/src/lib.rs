//! Exact alpha persistence of clouds on a line, in the plane and in space.
