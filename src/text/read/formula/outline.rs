//! Where the assumptions and guarantees of a formula stand in its text.

use super::operators::Infix;
use crate::text::read::fault::Input;

/// The numbers of bytes from its start and from its end to the end of the text.
pub type Extent = [usize; 2];

struct Written {
    /// Without the parentheses around it.
    span: Extent,
    /// With them.
    bracketed: Extent,
    operator: Option<Infix>,
    operands: Vec<usize>,
}

/// It follows the parser, with a stack of the operands that are still to be used.
#[derive(Default)]
pub struct Outline {
    all: Vec<Written>,
    stack: Vec<usize>,
}

impl Outline {
    fn push(&mut self, span: Extent, operator: Option<Infix>, operands: Vec<usize>) {
        self.stack.push(self.all.len());
        self.all.push(Written { span, bracketed: span, operator, operands });
    }

    pub(super) fn atom(&mut self, start: Input, end: Input) {
        self.push([start.len(), end.len()], None, Vec::new());
    }

    pub(super) fn prefix(&mut self, start: Input) {
        let end = self.stack.pop().map_or(0, |operand| self.all[operand].bracketed[1]);
        self.push([start.len(), end], None, Vec::new());
    }

    pub(super) fn infix(&mut self, operator: Infix, count: usize) {
        let operands = self.stack.split_off(self.stack.len() - count);
        let span = [self.all[operands[0]].bracketed[0], self.all[operands[count - 1]].bracketed[1]];
        self.push(span, Some(operator), operands);
    }

    pub(super) fn bracket(&mut self, start: Input, end: Input) {
        if let Some(&inner) = self.stack.last() {
            self.all[inner].bracketed = [start.len(), end.len()];
        }
    }

    /// The conjuncts before the outermost `->`, if there is one, and those after it.
    pub fn sections(&self) -> [Vec<Extent>; 2] {
        let (mut premises, mut conclusion) = (Vec::new(), self.all.len() - 1);
        while self.all[conclusion].operator == Some(Infix::Implies) {
            premises.push(self.all[conclusion].operands[0]);
            conclusion = self.all[conclusion].operands[1];
        }
        [premises, vec![conclusion]].map(|mut pending| {
            let mut conjuncts = Vec::new();
            pending.reverse();
            while let Some(written) = pending.pop().map(|index| &self.all[index]) {
                match written.operator {
                    Some(Infix::And) => pending.extend(written.operands.iter().rev()),
                    _ => conjuncts.push(written.span),
                }
            }
            conjuncts
        })
    }
}
