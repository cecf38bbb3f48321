//! The memory budget.

use persiwave_core::Monitor;
use sysinfo::{MemoryRefreshKind, System};

/// Three quarters of the machine's memory, or of its container's.
pub fn default_budget() -> u64 {
    let total = System::new().ok().and_then(|mut system| {
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        let container = system.cgroup_limits().map(|limits| limits.total_memory);
        let limits = container.into_iter().chain([system.total_memory()]);
        limits.filter(|&bytes| bytes > 0).min()
    });
    total.map_or(Monitor::default().max_memory(), |total| total / 4 * 3)
}

pub(crate) fn parse(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('b');
    let (prefix, base) =
        unit.strip_suffix('i').map_or((unit, 1000.0_f64), |prefix| (prefix, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(size), Some(power)) if size > 0.0 => Ok((size * base.powi(power as i32)) as u64),
        _ => Err("give a size such as 500MB, 1.5GB or 16GiB"),
    }
}
