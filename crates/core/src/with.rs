//! A helper for passing optional arguments to the libraries' builders without breaking the chain.

/// Adds [`with`](Self::with) to every type.
pub trait With: Sized {
    /// Applies a builder's method if its option was given.
    fn with<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<B> With for B {}
