//! Transport against POT, GUDHI, closed forms, brute force and its own dual certificate.

mod bottleneck;
mod cases;
mod peers;
mod properties;
mod support;
