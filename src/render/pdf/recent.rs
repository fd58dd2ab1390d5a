//! The last few results of a pure function. The reports of a batch share most of their fonts and formulas.

use std::borrow::Borrow;
use std::cell::RefCell;

const MOST_KEPT: usize = 64;

/// One for each thread, so that none waits for another. The last used stands last.
pub struct Recent<K, V>(RefCell<Vec<(K, V)>>);

impl<K, V: Clone> Recent<K, V> {
    pub const fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    /// What `make` gave for `key`, or gives now. A failure is not kept.
    pub fn get<Q, E>(&self, key: &Q, make: impl FnOnce() -> Result<V, E>) -> Result<V, E>
    where
        Q: PartialEq + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        let mut kept = self.0.take();
        let entry = match kept.iter().rposition(|(own, _)| own.borrow() == key) {
            Some(at) => kept.remove(at),
            None => (key.to_owned(), make()?),
        };
        let value = entry.1.clone();
        kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
        kept.push(entry);
        self.0.replace(kept);
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_not_used_for_longest_is_made_again() {
        let recent = Recent::new();
        let get = |key: usize, made| recent.get(&key, || Ok::<_, ()>(made)).unwrap();
        (0..MOST_KEPT).for_each(|key| assert_eq!(get(key, "first"), "first"));
        assert_eq!([0, MOST_KEPT, 0, 1].map(|key| get(key, "again")), ["first", "again", "first", "again"]);
    }
}
