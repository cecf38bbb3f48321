//! Reproduces Wavelet-Based Density Estimation for Persistent Homology.
