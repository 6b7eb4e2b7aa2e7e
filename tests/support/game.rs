//! Parity games, solved by the textbook form of Zielonka's algorithm.

use itertools::Itertools;

/// Player 0 wins a play if its greatest recurring priority is even. There are no dead ends.
#[derive(Default)]
pub struct Game {
    pub vertices: Vec<Vertex>,
}

pub struct Vertex {
    pub owner: usize,
    pub priority: usize,
    pub successors: Vec<usize>,
}

/// The priority that stands for a min-even color. It is above 0, which is thus neutral.
pub fn priority_of(color: usize) -> usize {
    1000 - color
}

impl Game {
    pub fn add(&mut self, owner: usize, priority: usize, successors: Vec<usize>) -> usize {
        self.vertices.push(Vertex { owner, priority, successors });
        self.vertices.len() - 1
    }

    /// The games in a stream of PGSolver's format.
    pub fn read_all(text: &str) -> Vec<Self> {
        let number = |text: &str| text.parse::<usize>().unwrap();
        let game = |text: &str| {
            let (mut game, mut lines) = (Self::default(), text.trim().split_terminator(';'));
            let last = number(lines.next().unwrap());
            for line in lines {
                let (id, priority, owner, next) = line.split_whitespace().collect_tuple().unwrap();
                let successors = next.split(',').map(number).collect();
                assert_eq!(game.add(number(owner), number(priority), successors), number(id));
            }
            assert_eq!(game.vertices.len(), last + 1);
            game
        };
        text.split("parity").skip(1).map(game).collect()
    }

    pub fn even_wins(&self, vertex: usize) -> bool {
        self.winners(vec![true; self.vertices.len()])[vertex] == Some(0)
    }

    fn winners(&self, mut inside: Vec<bool>) -> Vec<Option<usize>> {
        let mut result = vec![None; inside.len()];
        loop {
            let members = inside.iter().positions(|&is_in| is_in).collect_vec();
            let Some(top) = members.iter().map(|&v| self.vertices[v].priority).max() else {
                return result;
            };
            let (player, opponent) = (top % 2, 1 - top % 2);
            let highest = members.iter().copied().filter(|&v| self.vertices[v].priority == top);
            let rest = self.winners(self.outside_attractor(&inside, player, highest.collect()));
            let lost = rest.iter().positions(|&winner| winner == Some(opponent)).collect_vec();
            if lost.is_empty() {
                members.iter().for_each(|&v| result[v] = Some(player));
                return result;
            }
            inside = self.outside_attractor(&inside, opponent, lost);
            members.iter().filter(|&&v| !inside[v]).for_each(|&v| result[v] = Some(opponent));
        }
    }

    /// The part of `inside` from which `player` cannot force a visit to `goal`.
    fn outside_attractor(&self, inside: &[bool], player: usize, goal: Vec<usize>) -> Vec<bool> {
        let mut rest = inside.to_vec();
        goal.into_iter().for_each(|v| rest[v] = false);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (v, vertex) in self.vertices.iter().enumerate().rev() {
                let mut moves = vertex.successors.iter().filter(|&&next| inside[next]);
                let is_forced = rest[v]
                    && match vertex.owner == player {
                        true => moves.any(|&next| !rest[next]),
                        false => moves.all(|&next| !rest[next]),
                    };
                if is_forced {
                    (rest[v], changed) = (false, true);
                }
            }
        }
        rest
    }
}
