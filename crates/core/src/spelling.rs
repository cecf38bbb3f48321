//! How the front end that will show a message spells the options in it.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use crate::setting::Setting;

type Spell = dyn Fn(&Setting<'_>) -> String + Send + Sync;

thread_local! {
    /// `Display` takes no argument, so this is how a spelling reaches a [`Setting`] that lies deep
    /// in a message. It is set only while [`Spelling::apply`] runs.
    static IN_FORCE: RefCell<Option<Arc<Spell>>> = const { RefCell::new(None) };
}

/// A front end's way to write a [`Setting`]. The default leaves it a Rust call.
///
/// A front end applies it when it shows an error. It also gives it to the
/// [`Monitor`](crate::Monitor), because notes, and the errors whose stable API holds their text as
/// a `String`, are formatted during the work, on any thread.
#[derive(Clone, Default)]
pub struct Spelling(Option<Arc<Spell>>);

impl Spelling {
    /// Writes each setting as `spell` does.
    pub fn new(spell: impl Fn(&Setting<'_>) -> String + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(spell)))
    }

    /// A copy that writes `cure` wherever a message names `setting`, for when that setting would
    /// not work.
    #[must_use]
    pub fn replacing(&self, setting: Setting<'static>, cure: &'static str) -> Self {
        let usual = self.0.clone();
        Self::new(move |given| match &usual {
            _ if *given == setting => cure.to_owned(),
            Some(spell) => spell(given),
            None => fmt::from_fn(|f| given.write_call(f)).to_string(),
        })
    }

    /// Whether this thread is inside [`apply`](Self::apply).
    pub fn is_applied() -> bool {
        IN_FORCE.with_borrow(Option::is_some)
    }

    /// Runs `write`. Each setting that it displays on this thread gets this spelling.
    pub fn apply<T>(&self, write: impl FnOnce() -> T) -> T {
        let _outer = self.0.clone().map(|spell| Restore(IN_FORCE.replace(Some(spell))));
        write()
    }
}

/// Puts the earlier spelling back, also after a panic.
struct Restore(Option<Arc<Spell>>);

impl Drop for Restore {
    fn drop(&mut self) {
        IN_FORCE.set(self.0.take());
    }
}

impl fmt::Debug for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spelling").finish_non_exhaustive()
    }
}

impl fmt::Display for Setting<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match IN_FORCE.with_borrow(Clone::clone) {
            Some(spell) => f.write_str(&spell(self)),
            None => self.write_call(f),
        }
    }
}
