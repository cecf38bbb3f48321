//! Runs the library without the GIL, on the threads asked for, until Ctrl-C.
//!
//! Rayon's global pool is never used: its size is fixed for good, and a forked child would wait
//! for its threads for ever.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{env, mem, process, thread};

use persiwave_core::{Monitor, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::error::Result;

/// How often Python is asked whether a signal came. Asking takes the GIL.
const TICK: Duration = Duration::from_millis(50);

/// The most pools that are kept, each of another size.
const KEPT_POOLS: usize = 4;

/// The budget that the user set, or 0.
static MAX_MEMORY: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// When this thread next asks for signals; never, if it is not a caller.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
}

#[pyfunction]
pub(crate) fn set_max_memory(bytes: u64) {
    MAX_MEMORY.store(bytes, Ordering::Relaxed);
}

/// The number of threads: `None` for the default, and -1 for as many, -2 for one fewer, and so on.
pub(crate) type Threads = Option<isize>;

/// For work that gains nothing from more threads.
pub(crate) const SERIAL: Threads = Some(1);

/// Runs `work`. What a signal handler raises meanwhile cancels it, and is the result.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: Threads,
    work: impl FnOnce(Monitor) -> Result<T> + Send,
) -> Result<T> {
    let signals = Arc::new(Signals::default());
    let monitor = Monitor::new(signals.clone()).with_max_memory(budget());
    NEXT_LOOK.set(Some(Instant::now() + TICK));
    let result = match count(threads) {
        1 => {
            become_pool()?;
            py.detach(|| work(monitor))
        }
        threads => {
            let pool = pool(threads)?;
            py.detach(|| watch(&pool, &signals, || work(monitor)))
        }
    };
    match signals.0.get() {
        Some(raised) => Err(raised.clone_ref(py).into()),
        None => result,
    }
}

/// What a signal handler raised, usually `KeyboardInterrupt`.
#[derive(Default)]
struct Signals(OnceLock<PyErr>);

impl Progress for Signals {
    fn is_cancelled(&self) -> bool {
        if self.0.get().is_none() && NEXT_LOOK.get().is_some_and(|due| due <= Instant::now()) {
            if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                let _ = self.0.set(raised);
            }
            NEXT_LOOK.set(Some(Instant::now() + TICK));
        }
        self.0.get().is_some()
    }
}

/// Runs `work` on the pool while this thread looks out for signals.
fn watch<T: Send>(pool: &ThreadPool, signals: &Signals, work: impl FnOnce() -> T + Send) -> T {
    let (sender, receiver) = channel();
    let result = pool.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(work())));
        loop {
            match receiver.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) => _ = signals.is_cancelled(),
                finished => break finished,
            }
        }
    });
    result.expect("the scope passes on a panic, so the work sent its result")
}

fn budget() -> u64 {
    static DEFAULT: LazyLock<u64> = LazyLock::new(persiwave_cli::default_budget);
    match MAX_MEMORY.load(Ordering::Relaxed) {
        0 => *DEFAULT,
        bytes => bytes,
    }
}

fn count(threads: Threads) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    if let Some(threads @ 1..) = threads {
        return threads.unsigned_abs();
    }
    let asked = env::var("RAYON_NUM_THREADS").ok();
    let asked = asked.and_then(|text| text.parse().ok().map(NonZero::get));
    let spared = threads.map_or(0, |negative| negative.unsigned_abs().saturating_sub(1));
    asked.unwrap_or(*CORES).saturating_sub(spared).max(1)
}

/// Makes this thread a pool of one, so that parallel code runs on it with no hand-over, and
/// Python's threads do not queue for each other.
fn become_pool() -> PyResult<()> {
    if rayon::current_thread_index().is_none() {
        let builder = ThreadPoolBuilder::new().num_threads(1);
        // Rayon cannot undo this, so the pool stays for as long as the thread may.
        mem::forget(builder.use_current_thread().build().map_err(no_threads)?);
    }
    Ok(())
}

/// A pool of this size, kept for later calls.
fn pool(threads: usize) -> PyResult<Arc<ThreadPool>> {
    // With the process that owns them. The GIL is held here, so no fork finds the lock taken.
    static POOLS: Mutex<(u32, Vec<Arc<ThreadPool>>)> = Mutex::new((0, Vec::new()));
    let (owner, pools) = &mut *POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if mem::replace(owner, process::id()) != process::id() {
        // Their threads stayed in the parent, perhaps with locks that a drop would take.
        mem::forget(mem::take(pools));
    }
    if let Some(pool) = pools.iter().find(|p| p.current_num_threads() == threads) {
        return Ok(pool.clone());
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    let builder = builder.thread_name(|index| format!("persiwave-{index}"));
    let pool = Arc::new(builder.build().map_err(no_threads)?);
    pools.truncate(KEPT_POOLS - 1);
    pools.push(pool.clone());
    Ok(pool)
}

fn no_threads(error: ThreadPoolBuildError) -> PyErr {
    PyRuntimeError::new_err(format!("cannot start the threads: {error}"))
}
