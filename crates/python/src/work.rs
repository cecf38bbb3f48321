//! Runs the library without the GIL, on the threads asked for, until Ctrl-C.

use std::cell::Cell;
use std::mem;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use persiwave_core::{Monitor, Note, Progress};
use persiwave_io::support::default_budget;
use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::error::Result;
pub(crate) use crate::pools::Threads;
use crate::{notes, pools, spelling};

/// How often Python is asked whether a signal came. Asking takes the GIL.
const TICK: Duration = Duration::from_millis(50);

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

/// For work that gains nothing from more threads.
pub(crate) const SERIAL: Threads = Some(1);

/// One input of fewer points is not worth waking other threads for.
const PARALLEL_POINTS: usize = 2000;

/// The threads for inputs of these sizes.
pub(crate) fn threads_for(mut sizes: impl Iterator<Item = usize>, asked: Threads) -> Threads {
    match (sizes.next(), sizes.next()) {
        (Some(..PARALLEL_POINTS), None) => SERIAL,
        _ => asked,
    }
}

/// Runs `work`, and then warns of its notes. What a signal handler raises meanwhile cancels it,
/// and is the result.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: Threads,
    work: impl FnOnce(Monitor) -> Result<T> + Send,
) -> Result<T> {
    let signals = Arc::new(Signals::default());
    let pool = pools::pool(threads)?;
    let budget = match MAX_MEMORY.load(Ordering::Relaxed) {
        0 => default_budget(pool.as_ref().map_or(0, |pool| pool.current_num_threads())),
        bytes => bytes,
    };
    let spelling = spelling::for_caller(py);
    let monitor =
        Monitor::new(signals.clone()).with_max_memory(budget).with_spelling(spelling.clone());
    let work = move || spelling.apply(|| work(monitor));
    NEXT_LOOK.set(Some(Instant::now() + TICK));
    let result = match pool {
        None => py.detach(work),
        Some(pool) => py.detach(|| watch(&pool, &signals, work)),
    };
    if let Some(raised) = signals.raised.get() {
        return Err(raised.clone_ref(py).into());
    }
    let value = result?;
    let told = mem::take(&mut *signals.notes.lock().unwrap_or_else(PoisonError::into_inner));
    told.into_iter().try_for_each(|note| notes::warn(py, note))?;
    Ok(value)
}

/// What passes between Python and the work.
#[derive(Default)]
struct Signals {
    /// What a signal handler raised, usually `KeyboardInterrupt`.
    raised: OnceLock<PyErr>,
    notes: Mutex<Vec<String>>,
}

impl Progress for Signals {
    fn note(&self, note: &dyn Note) {
        // Spelling a cure takes the GIL, which must not be waited for under the lock.
        let note = note.to_string();
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(note);
    }

    fn is_cancelled(&self) -> bool {
        if self.raised.get().is_none() && NEXT_LOOK.get().is_some_and(|due| due <= Instant::now()) {
            if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                let _ = self.raised.set(raised);
            }
            NEXT_LOOK.set(Some(Instant::now() + TICK));
        }
        self.raised.get().is_some()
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
