//! The default memory budget, from the limits of the machine, the cgroup and the process.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use persiwave_core::Monitor;

/// The share of the memory that work may plan on. The rest is for what its estimates leave out.
const SHARE: f64 = 0.75;
/// A list that grows by doubling maps up to twice what it fills, and rlimits count what is mapped.
const MAPPED_SHARE: f64 = 0.5;
/// The address space of a thread: its stack, and the arena that the allocator reserves for it.
const MAPPED_PER_THREAD: f64 = 70e6;

/// The budget for work on `threads` threads: the least that the machine, the process's cgroup and
/// its rlimits allow.
pub fn default_budget(threads: usize) -> u64 {
    static LIMITS: LazyLock<Limits> = LazyLock::new(|| Limits::read(Path::new("/")));
    LIMITS.budget(Path::new("/"), threads)
}

/// The memory limits in bytes, each infinite if there is none.
struct Limits {
    /// The machine's memory, or the cgroup's.
    resident: f64,
    /// `ulimit -v` and `ulimit -d`.
    address_space: f64,
    data: f64,
}

impl Limits {
    fn read(root: &Path) -> Self {
        let rlimits = text(root, "proc/self/limits");
        let rlimit = |name: &str| number_after(&rlimits, name).unwrap_or(f64::INFINITY);
        Self {
            resident: machine(root).min(cgroup(root)),
            address_space: rlimit("Max address space"),
            data: rlimit("Max data size"),
        }
    }

    fn budget(&self, root: &Path, threads: usize) -> u64 {
        let mut budget = SHARE * self.resident;
        if self.address_space.min(self.data).is_finite() {
            let status = text(root, "proc/self/status");
            let mapped = |name: &str| 1024.0 * number_after(&status, name).unwrap_or(0.0);
            let unmapped = (self.address_space - mapped("VmSize:")).clamp(0.0, f64::MAX);
            // Where arenas would take more than half, the allocator does without some.
            let arenas = (MAPPED_PER_THREAD * threads as f64).min(unmapped / 2.0);
            let free = (unmapped - arenas).min(self.data - mapped("VmData:"));
            budget = budget.min(MAPPED_SHARE * free);
        }
        if budget.is_finite() { budget as u64 } else { Monitor::default().max_memory() }
    }
}

#[cfg(target_os = "linux")]
fn machine(root: &Path) -> f64 {
    1024.0 * number_after(&text(root, "proc/meminfo"), "MemTotal:").unwrap_or(f64::INFINITY)
}

#[cfg(not(target_os = "linux"))]
fn machine(_: &Path) -> f64 {
    let total = sysinfo::System::new().ok().map(|mut system| {
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        system.total_memory()
    });
    total.filter(|&bytes| bytes > 0).map_or(f64::INFINITY, |bytes| bytes as f64)
}

/// The least limit of the process's cgroup and those above it, in either version. Slurm sets it
/// on the job, two levels above the task. In a container only the top of the path may exist.
fn cgroup(root: &Path) -> f64 {
    let mut least = f64::INFINITY;
    for line in text(root, "proc/self/cgroup").lines() {
        let (mount, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            ["0", "", group] => ("sys/fs/cgroup", "memory.max", group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes", group)
            }
            _ => continue,
        };
        for above in Path::new(group.trim_start_matches('/')).ancestors() {
            let limit = text(&root.join(mount).join(above), file).trim().parse();
            least = least.min(limit.unwrap_or(f64::INFINITY));
        }
    }
    least
}

/// Empty if the file cannot be read.
fn text(folder: &Path, file: &str) -> String {
    fs::read_to_string(folder.join(file)).unwrap_or_default()
}

/// The first word after `name` on the line that starts with it, if that is a number.
fn number_after(text: &str, name: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// The budget of one thread on a machine of 8,192,000,000 bytes with these files.
    fn budget(files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in [&[("proc/meminfo", "MemTotal:    8000000 kB\n")], files].concat() {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        Limits::read(root.path()).budget(root.path(), 1)
    }

    #[test]
    fn with_no_other_limit_it_is_three_quarters_of_the_machine() {
        let unlimited = "Max address space         unlimited            unlimited            bytes";
        assert_eq!(budget(&[("proc/self/limits", unlimited)]), 6_144_000_000);
    }

    #[test]
    fn a_slurm_job_is_held_to_its_cgroup_in_either_version() {
        let second = [
            ("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "40\n"),
        ];
        let first = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/slurm/job_7/step_0\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "4000\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "40\n"),
        ];
        assert_eq!([budget(&second), budget(&first)], [3000; 2]);
    }

    #[test]
    fn a_container_sees_its_limit_at_the_top() {
        let group = ("proc/self/cgroup", "4:memory:/docker/f00\n");
        assert_eq!(budget(&[group, ("sys/fs/cgroup/memory/memory.limit_in_bytes", "400")]), 300);
    }

    #[test]
    fn an_rlimit_leaves_half_of_what_is_not_mapped_yet() {
        let status = ("proc/self/status", "VmSize:\t 1000000 kB\nVmData:\t  500000 kB\n");
        let space = "Max address space         2094000000           unlimited            bytes";
        assert_eq!(budget(&[status, ("proc/self/limits", space)]), 500_000_000);
        let data = "Max data size             912000000            unlimited            bytes";
        assert_eq!(budget(&[status, ("proc/self/limits", data)]), 200_000_000);
    }
}
