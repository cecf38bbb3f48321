//! Classification, permutation tests and bootstrap intervals for persistence diagrams.
