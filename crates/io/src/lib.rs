//! The file formats of persiwave.
