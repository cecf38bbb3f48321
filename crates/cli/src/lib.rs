//! The persiwave command line.
