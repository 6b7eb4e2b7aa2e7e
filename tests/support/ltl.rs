//! Random LTL formulas, their spellings, and their value on a lasso by the definition.

use fastrand::Rng;

use super::lasso::Lasso;

#[derive(Clone, Debug)]
pub enum Ltl {
    Constant(bool),
    Atom(usize),
    /// One of `!XFG`.
    Unary(char, Box<Ltl>),
    /// `X`, `F` or `G` on the steps from one to another.
    Bounded(char, [usize; 2], Box<Ltl>),
    /// One of `&|^ieURWM`, as in LBT.
    Binary(char, Box<[Ltl; 2]>),
}

impl Ltl {
    pub fn random(rng: &mut Rng, size: usize, propositions: usize) -> Self {
        let inner = |rng: &mut Rng, size| Self::random(rng, size, propositions);
        match (size, rng.usize(..20)) {
            (0 | 1, 0) => Self::Constant(rng.bool()),
            (0 | 1, _) => Self::Atom(rng.usize(..propositions)),
            (_, 0) => {
                let (operator, from) = (rng.choice(['X', 'F', 'G']).unwrap(), rng.usize(..2));
                let to = if operator == 'X' { from } else { from + rng.usize(..3) };
                Self::Bounded(operator, [from, to], inner(rng, size / 2).into())
            }
            (_, 1..=9) => Self::Unary(
                rng.choice("!XFFGG".chars().collect::<Vec<_>>()).unwrap(),
                inner(rng, size - 1).into(),
            ),
            _ => {
                let (operator, left) = (
                    rng.choice("&&&|||^ieUURWM".chars().collect::<Vec<_>>()).unwrap(),
                    rng.usize(1..size),
                );
                Self::Binary(operator, [inner(rng, left), inner(rng, size - left)].into())
            }
        }
    }

    /// Whether it holds at each position.
    pub fn values(&self, word: &Lasso) -> Vec<bool> {
        let count = word.letters.len();
        // From any position, this many steps see all that will ever come.
        let future =
            |from| std::iter::successors(Some(from), |&at| Some(word.after(at))).take(count + 4);
        let at_each = |holds: &dyn Fn(usize) -> bool| (0..count).map(holds).collect();
        match self {
            Self::Constant(value) => vec![*value; count],
            Self::Atom(index) => at_each(&|at| word.letters[at] >> index & 1 == 1),
            Self::Unary('!', inner) => inner.values(word).into_iter().map(|value| !value).collect(),
            Self::Unary(operator, inner) => {
                let steps = if *operator == 'X' { [1, 1] } else { [0, count] };
                Self::Bounded(*operator, steps, inner.clone()).values(word)
            }
            Self::Bounded(operator, [from, to], inner) => {
                let inner = inner.values(word);
                at_each(&|at| {
                    let mut window = future(at).take(to + 1).skip(*from).map(|later| inner[later]);
                    if *operator == 'F' {
                        window.any(|value| value)
                    } else {
                        window.all(|value| value)
                    }
                })
            }
            Self::Binary(operator, operands) => {
                let [a, b] = [0, 1].map(|side| operands[side].values(word));
                let until =
                    |at| future(at).find(|&later| b[later] || !a[later]).map(|later| b[later]);
                let release =
                    |at| future(at).find(|&later| a[later] || !b[later]).map(|later| b[later]);
                at_each(&|at| match operator {
                    '&' => a[at] && b[at],
                    '|' => a[at] || b[at],
                    '^' => a[at] != b[at],
                    'e' => a[at] == b[at],
                    'i' => !a[at] || b[at],
                    'U' | 'W' => until(at).unwrap_or(*operator == 'W'),
                    _ => release(at).unwrap_or(*operator == 'R'),
                })
            }
        }
    }

    /// In Spot's syntax, with random spellings and only the parentheses that `needed` asks for.
    pub fn infix(&self, rng: &mut Rng, needed: u8) -> String {
        let mut pick = |spellings: &str| {
            rng.choice(spellings.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
        };
        match self {
            Self::Constant(value) => {
                format!("({})", pick(if *value { "1 true TRUE" } else { "0 false False" }))
            }
            Self::Atom(index) => pick(&format!("p{index} p{index} \"p{index}\" p{index}=1")),
            Self::Unary(operator, inner) => {
                let spellings = match operator {
                    '!' => "! ~ ¬",
                    'X' => "X X () ○ X[!]",
                    'F' => "F F <> ◇ F[0:]",
                    _ => "G G [] □ G[0..$]",
                };
                pick(spellings) + &inner.infix(rng, 5)
            }
            Self::Bounded('X', [steps, _], inner) => format!("X[{steps}]{}", inner.infix(rng, 5)),
            Self::Bounded(operator, [from, to], inner) => {
                format!("{operator}[{from}{}{to}]{}", pick(": .. ,"), inner.infix(rng, 5))
            }
            Self::Binary(operator, operands) => {
                let (precedence, spellings) = match operator {
                    'i' => (0, "-> => → -->"),
                    'e' => (0, "<-> <=> ↔"),
                    '|' => (1, "| || \\/ + ∨"),
                    '^' => (2, "xor ^ ⊕"),
                    '&' => (3, "& && /\\ * ∧"),
                    'R' => (4, "R V"),
                    'U' => (4, "U"),
                    'W' => (4, "W"),
                    _ => (4, "M"),
                };
                let operator = pick(spellings);
                let text = format!(
                    "{} {operator} {}",
                    operands[0].infix(rng, precedence + 1),
                    operands[1].infix(rng, precedence)
                );
                if precedence < needed { format!("({text})") } else { text }
            }
        }
    }

    pub fn lbt(&self) -> String {
        match self {
            Self::Constant(value) => if *value { "t" } else { "f" }.to_owned(),
            Self::Atom(index) => format!("p{index}"),
            Self::Unary(operator, inner) => format!("{operator} {}", inner.lbt()),
            Self::Bounded(operator, [from, to], inner) => {
                let steps = (*from..=*to).map(|steps| "X ".repeat(steps) + &inner.lbt());
                let connective = if *operator == 'F' { '|' } else { '&' };
                steps.reduce(|a, b| format!("{connective} {a} {b}")).unwrap()
            }
            Self::Binary(operator, operands) => {
                format!("{operator} {} {}", operands[0].lbt(), operands[1].lbt())
            }
        }
    }
}
