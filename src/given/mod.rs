//! What is given: formulas and automata as their authors wrote them, and the plain constructions on
//! them. It uses only the ground.

// Each module uses only those above it.
pub mod formula;

pub mod evaluation;

pub mod subformulas;

pub mod finite;

pub mod ltl;

pub mod requirements;

pub mod roles;

pub mod automaton;
