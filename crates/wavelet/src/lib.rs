//! Haar wavelet estimates of the expected persistence diagram.
