//! Guessing which outputs have nothing to do with each other.
//!
//! If a language is an intersection of parts with separate outputs, its forest is a product, and
//! each label is a conjunction with one factor for each part. The factors share only inputs. So we
//! look for the smallest groups of outputs into which all labels factor.
//!
//! `apart.rs` has an example that needs the groups.

use itertools::Itertools;

use crate::ground::game::Player;
use crate::ground::letters::{Binding, BlockSets, Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;
use crate::ground::rules::Side;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;

/// Some propositions.
pub type Group = Vec<u32>;

/// The propositions of `player` that matter to `forest`, in groups.
pub fn output_groups(
    ws: &mut Workspace,
    forest: &Forest,
    Side { rules, player }: Side,
) -> Result<Vec<Group>> {
    let mut used = forest.nodes.support(&ws.letters.diagrams)?;
    used.retain(|&variable| rules.owners[variable as usize] == player);
    let mut groups = used.into_iter().map(|output| vec![output]).collect_vec();
    let lost = forest.settled(player == Player::Odd);
    // Each block, and whether it ends the run.
    let mut blocks = Vec::new();
    for node in forest.nodes.states().filter(|_| groups.len() > 1) {
        let mut cells =
            forest.nodes[node].iter().map(|cell| cell.filter(|_| *cell != lost)).collect();
        let split = ws.letters.compress(forest.nodes.split(node), &mut cells)?;
        blocks.extend(cells.iter().enumerate().map(|(block, cell)| (split, block, cell.is_none())));
    }
    let splits = ws.letters.diagrams.clone();
    let mut labels = BlockSets::new(&splits);
    for (split, block, is_end) in blocks.into_iter().unique() {
        let (label, diagrams) = (labels.of(split, block)?, &mut labels.scratch);
        // A run ends if any one part ends it, which is a disjunction. So its negation is what
        // factors.
        let label = if is_end { diagrams.not(label)? } else { label };
        if !factors(diagrams, label, &groups)? {
            groups = joined(diagrams, label, &groups)?;
        }
        ws.spend(diagrams.take_work())?;
        ws.monitor.go_on()?;
        if groups.len() < 2 {
            break;
        }
    }
    Ok(groups)
}

/// The smallest unions of `groups` into which `label` factors. They are taken in one by one.
fn joined(diagrams: &mut Diagrams, label: LetterSet, groups: &[Group]) -> Result<Vec<Group>> {
    let mut done: Vec<Group> = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let so_far = hidden(diagrams, label, &groups[index + 1..].concat())?;
        let (all, mut new) = (groups[..=index].concat(), group.clone());
        for old in std::mem::take(&mut done) {
            let others = all.iter().copied().filter(|output| !old.contains(output)).collect();
            match factors(diagrams, so_far, &[old.clone(), others])? {
                true => done.push(old),
                false => new.extend(old),
            }
        }
        done.push(new);
    }
    Ok(done)
}

/// Whether `label` is a conjunction of factors that each test only one of the `groups`.
fn factors(diagrams: &mut Diagrams, label: LetterSet, groups: &[Group]) -> Result<bool> {
    let mut product = Diagram::TRUE;
    for index in 0..groups.len() {
        let others = [groups[..index].concat(), groups[index + 1..].concat()].concat();
        let factor = hidden(diagrams, label, &others)?;
        product = diagrams.and(product, factor)?;
    }
    Ok(product == label)
}

/// The letters that are in `label` for some values of the `variables`.
fn hidden(diagrams: &mut Diagrams, label: LetterSet, variables: &[u32]) -> Result<LetterSet> {
    diagrams.bind(label, |variable| {
        if variables.contains(&variable) { Binding::Exists } else { Binding::Kept }
    })
}
