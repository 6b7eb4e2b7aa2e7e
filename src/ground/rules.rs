//! The rules of a game on letters, in which two players set the propositions of each step.

use crate::ground::game::Player;

/// Who sets each proposition, and who moves first. The system is Even.
#[derive(Clone)]
pub struct Rules {
    pub owners: Vec<Player>,
    pub first: Player,
    /// The inputs that the system cannot read. It must win whatever their values are.
    pub hidden: Vec<u32>,
}

impl Rules {
    /// The rules in which the system sees all.
    pub fn new(owners: Vec<Player>, first: Player) -> Self {
        Self { owners, first, hidden: Vec::new() }
    }
}

/// One player, and the rules that they play by.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub rules: &'a Rules,
    pub player: Player,
}

impl Side<'_> {
    /// If so, the player cannot see what the other does in the same step.
    pub fn moves_first(self) -> bool {
        self.rules.first == self.player
    }
}
