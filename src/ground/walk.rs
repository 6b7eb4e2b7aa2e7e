//! Computing a value for each node of an acyclic graph, such as a formula or a diagram, from those
//! of the nodes below it. It keeps a stack of its own, so no depth overflows the thread's.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::ground::limits::Result;

/// The value of `root`. `plan` names the keys that a key needs, with whatever else `build` wants to
/// know, and `build` makes its value from theirs. Each key is built once, and kept in `known`.
pub fn bottom_up<C, K: Copy + Eq + Hash, P, V: Clone>(
    context: &mut C,
    known: &mut FxHashMap<K, V>,
    root: K,
    plan: impl Fn(&mut C, K) -> Result<(P, Vec<K>)>,
    build: impl Fn(&mut C, K, P, Vec<V>) -> Result<V>,
) -> Result<V> {
    type Planned<P, K> = Option<(P, Vec<K>)>;
    let mut pending: Vec<(K, Planned<P, K>)> = vec![(root, None)];
    while let Some((key, planned)) = pending.pop() {
        if let Some((how, needs)) = planned {
            let values = needs.iter().map(|need| known[need].clone()).collect();
            known.insert(key, build(context, key, how, values)?);
        } else if !known.contains_key(&key) {
            let (how, needs) = plan(context, key)?;
            pending.push((key, Some((how, needs.clone()))));
            pending.extend(needs.into_iter().rev().map(|need| (need, None)));
        }
    }
    Ok(known[&root].clone())
}
