//! Figures of clouds, diagrams and densities as SVG, PNG and PDF.
