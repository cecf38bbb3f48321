//! The hook through which a caller watches, stops and limits long work.

use std::fmt;
use std::sync::Arc;

use crate::spelling::Spelling;
use crate::{Error, Note};

/// Receives news of long work, from any thread.
pub trait Progress: Send + Sync {
    /// A task of `steps` steps starts, and any earlier task is over.
    fn begin(&self, _task: &str, _steps: u64) {}

    /// `steps` more steps are done.
    fn advance(&self, _steps: u64) {}

    /// Receives a note for the user. Notes come in the same order on any number of threads.
    fn note(&self, _note: &dyn Note) {}

    /// Whether the work should stop. It is asked often, so it should be cheap.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Progress, notes, cancellation and a memory budget. Cheap to clone.
///
/// The default reports nothing, never cancels, and allows 8 GB.
#[derive(Clone)]
pub struct Monitor {
    progress: Option<Arc<dyn Progress>>,
    reports: bool,
    max_memory: u64,
    spelling: Spelling,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            progress: None,
            reports: true,
            max_memory: 8_000_000_000,
            spelling: Spelling::default(),
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("max_memory", &self.max_memory).finish_non_exhaustive()
    }
}

impl Monitor {
    /// Reports to `progress`.
    pub fn new(progress: Arc<dyn Progress>) -> Self {
        Self { progress: Some(progress), ..Self::default() }
    }

    /// Sets the memory budget, in bytes.
    #[must_use]
    pub fn with_max_memory(self, max_memory: u64) -> Self {
        Self { max_memory, ..self }
    }

    /// Sets how notes and errors name options.
    #[doc(hidden)]
    #[must_use]
    pub fn with_spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// How notes and errors name options.
    #[doc(hidden)]
    pub fn spelling(&self) -> &Spelling {
        &self.spelling
    }

    /// The memory budget, in bytes.
    pub fn max_memory(&self) -> u64 {
        self.max_memory
    }

    /// A monitor for one step of a larger task. It has the same cancellation and memory budget, but
    /// reports no progress and no notes.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { reports: false, ..self.clone() }
    }

    /// Reports that a task of `steps` steps starts.
    pub fn begin(&self, task: &str, steps: u64) {
        if let (Some(progress), true) = (&self.progress, self.reports) {
            progress.begin(task, steps);
        }
    }

    /// Reports finished steps, then does as [`check`](Self::check).
    pub fn advance(&self, steps: u64) -> Result<(), Error> {
        if let (Some(progress), true) = (&self.progress, self.reports) {
            progress.advance(steps);
        }
        self.check()
    }

    /// Passes on a note. Parallel steps have [silent](Self::silent) monitors, which drop theirs.
    pub fn note(&self, note: &dyn Note) {
        if let (Some(progress), true) = (&self.progress, self.reports) {
            self.spelling.apply(|| progress.note(note));
        }
    }

    /// Fails with [`Error::Cancelled`] if the work should stop.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        match &self.progress {
            Some(progress) if progress.is_cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Fails with [`Error::Memory`] if `bytes` are over the budget. They are a float so that an
    /// estimate cannot overflow. The message reads "`task` needs about ...; `cure`, or raise ...".
    pub fn require(&self, bytes: f64, task: &str, cure: impl fmt::Display) -> Result<(), Error> {
        let budget = self.max_memory as f64;
        if bytes <= budget {
            return Ok(());
        }
        let cure = self.spelling.apply(|| cure.to_string());
        Err(Error::Memory { task: task.to_owned(), needed: bytes, budget, cure })
    }
}
