//! Reactive synthesis: the game of a specification.

mod game;

pub use game::game;
