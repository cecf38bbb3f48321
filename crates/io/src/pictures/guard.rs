//! Turns the panic of another crate's decoder into an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Fault, Parsed};

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a decoder, whose state must be dropped if this fails.
///
/// Rust prints a panic before it can be caught, so the first call wraps the process's panic hook
/// in one that is silent while this thread decodes. Every other panic reaches the wrapped hook.
pub(super) fn guarded<T>(decode: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    static HOOK: Once = Once::new();
    // Where panics abort, the hook is left alone: the message is then all that the user gets.
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        HOOK.call_once(|| {
            let wrapped = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_DECODING.get() {
                    wrapped(panic);
                }
            }));
        });
    }
    let was_decoding = IS_DECODING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(was_decoding);
    result.unwrap_or_else(|_| {
        Err(Fault::new("the decoder failed on it; if it is not damaged, save it as .npy"))
    })
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The test runs itself in a second process, to see what that prints.
    #[test]
    fn only_a_decoders_panic_is_silent() {
        const CHILD: &str = "PERSIWAVE_TEST_GUARD";
        if std::env::var_os(CHILD).is_some() {
            let fault = guarded::<()>(|| panic!("in the decoder")).unwrap_err();
            panic!("afterwards: {}", fault.named("a.jpg"));
        }
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(["only_a_decoders_panic_is_silent", "--nocapture"]).env(CHILD, "1");
        let printed = String::from_utf8(child.output().unwrap().stderr).unwrap();
        assert!(printed.contains("afterwards: a.jpg: the decoder failed"), "{printed}");
        assert!(!printed.contains("in the decoder"), "{printed}");
    }
}
