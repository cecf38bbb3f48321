//! Exact and fast Vietoris-Rips persistence.
