//! Alpha persistence against a brute-force oracle, closed forms and GUDHI.

mod clouds;
mod exactness;
mod gudhi;
mod large;
mod options;
mod oracle;
