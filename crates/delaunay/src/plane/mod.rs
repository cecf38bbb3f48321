//! The plane.
