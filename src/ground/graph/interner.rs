//! Numbering values as they are first seen.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::ground::id::{Id, StateId};
use crate::ground::limits::FIRST_ROOM;

/// Also the work list of a breadth-first construction: see [`Self::visit`].
#[derive(Clone)]
pub struct Interner<K, I = StateId> {
    ids: HashTable<I>,
    keys: Vec<K>,
    visited: usize,
}

impl<K, I> Default for Interner<K, I> {
    fn default() -> Self {
        Self { ids: HashTable::new(), keys: Vec::new(), visited: 0 }
    }
}

impl<K: Eq + Hash, I: Id> Interner<K, I> {
    pub fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<I>
    where
        K: Borrow<Q>,
    {
        let hash = FxBuildHasher.hash_one(key);
        self.ids.find(hash, |id| self.keys[id.index()].borrow() == key).copied()
    }

    pub fn intern(&mut self, key: K) -> I {
        let Self { ids, keys, .. } = self;
        let hash = FxBuildHasher.hash_one(&key);
        if let Some(&id) = ids.find(hash, |id| keys[id.index()] == key) {
            return id;
        }
        if keys.is_empty() {
            (*ids, *keys) =
                (HashTable::with_capacity(FIRST_ROOM / 2), Vec::with_capacity(FIRST_ROOM / 2));
        }
        let id = I::new(keys.len());
        keys.push(key);
        ids.insert_unique(hash, id, |id| FxBuildHasher.hash_one(&keys[id.index()]));
        id
    }

    /// The first key that this method has not returned yet.
    pub fn visit(&mut self) -> Option<K>
    where
        K: Clone,
    {
        let key = self.keys.get(self.visited)?.clone();
        self.visited += 1;
        Some(key)
    }

    /// All that `next` leads to from the `start`, breadth first.
    pub fn reached<N: IntoIterator<Item = K>>(
        start: impl IntoIterator<Item = K>,
        mut next: impl FnMut(K) -> N,
    ) -> Self
    where
        K: Clone,
    {
        let mut reached: Self = start.into_iter().collect();
        while let Some(key) = reached.visit() {
            next(key).into_iter().for_each(|successor| _ = reached.intern(successor));
        }
        reached
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn into_keys(self) -> Vec<K> {
        self.keys
    }
}

impl<K, I: Id> Index<I> for Interner<K, I> {
    type Output = K;

    fn index(&self, id: I) -> &K {
        &self.keys[id.index()]
    }
}

impl<K: Eq + Hash, I: Id> FromIterator<K> for Interner<K, I> {
    fn from_iter<All: IntoIterator<Item = K>>(keys: All) -> Self {
        let mut interner = Self::default();
        for key in keys {
            interner.intern(key);
        }
        interner
    }
}
