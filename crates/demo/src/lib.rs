//! An offline page that teaches persistent homology.
