//! Minimizes ω-automata as rerailing automata.
mod id;
mod limits;
mod error;
mod letters;
mod workspace;
mod graph;
mod automaton;
mod read;
mod game;
mod decompose;
mod rebuild;
mod synthesis;
