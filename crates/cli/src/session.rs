//! What every command has at hand: the monitor, and standard error for notes and progress.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use persiwave_core::support::Spelling;
use persiwave_core::{Monitor, Note, Progress};

use crate::interrupt::Interrupt;

/// Tasks shorter than this show no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(300);

/// Standard error. The bar shows on a terminal only.
pub(crate) struct Console {
    bar: ProgressBar,
    /// When the task began, until its bar is shown.
    waiting: Mutex<Option<Instant>>,
    quiet: bool,
    interrupt: Interrupt,
}

impl Console {
    pub(crate) fn new(quiet: bool, interrupt: Interrupt) -> Self {
        let bar = ProgressBar::hidden();

        let template = "{msg} [{bar:30}] {human_pos}/{human_len}, {eta} left";
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        Self { bar, waiting: Mutex::default(), quiet, interrupt }
    }

    pub(crate) fn clear(&self) {
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
    }

    fn say(&self, text: impl Display) {
        self.clear();
        if !self.quiet {
            let _ = writeln!(io::stderr(), "{}", printable(&text.to_string()));
        }
    }
}

impl Progress for Console {
    fn begin(&self, task: &str, steps: u64) {
        self.clear();
        self.bar.set_message(task.to_owned());
        self.bar.set_length(steps);
        self.bar.reset();
        if let Ok(mut waiting) = self.waiting.lock() {
            *waiting = (!self.quiet).then(Instant::now);
        }
    }

    fn advance(&self, steps: u64) {
        if let Ok(mut waiting) = self.waiting.try_lock()
            && waiting.take_if(|began| began.elapsed() > DELAY).is_some()
        {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(steps);
    }

    fn note(&self, note: &dyn Note) {
        self.say(format_args!("note: {note}"));
    }

    fn is_cancelled(&self) -> bool {
        self.interrupt.status().is_some()
    }
}

pub(crate) struct Session {
    console: Arc<Console>,
    monitor: Monitor,
}

impl Session {
    pub(crate) fn new(console: Arc<Console>, max_memory: u64, spelling: Spelling) -> Self {
        let monitor = Monitor::new(console.clone()).with_max_memory(max_memory);
        Self { monitor: monitor.with_spelling(spelling), console }
    }

    pub(crate) fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    pub(crate) fn interrupt(&self) -> &Interrupt {
        &self.console.interrupt
    }

    /// Takes the progress bar down, until the next task.
    pub(crate) fn clear(&self) {
        self.console.clear();
    }

    /// Tells the user what was done.
    pub(crate) fn say(&self, text: impl Display) {
        self.console.say(text);
    }

    /// Tells the user what they may not expect.
    pub(crate) fn note(&self, text: impl Display) {
        self.say(format_args!("note: {text}"));
    }
}

/// Keeps a file name or label from steering the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
