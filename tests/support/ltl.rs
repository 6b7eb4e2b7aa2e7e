//! Random LTL formulas, their spellings, and their value on a lasso by the definition.

use fastrand::Rng;

use super::lasso::Lasso;

#[derive(Clone, Debug)]
pub enum Ltl {
    Constant(bool),
    Atom(usize),
    /// One of `!XFG`, or of `YZOH` for the past.
    Unary(char, Box<Ltl>),
    /// `X`, `F`, `G`, `O` or `H` on the steps from one to another.
    Bounded(char, [usize; 2], Box<Ltl>),
    /// One of `&|^ieURWM`, as in LBT, or of `ST` for the past.
    Binary(char, Box<[Ltl; 2]>),
    /// One of `URST`, on the steps from one to another.
    Timed(char, [usize; 2], Box<[Ltl; 2]>),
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

    /// As [`Self::random`], with past operators and with bounds up to about `longest`.
    pub fn random_timed(rng: &mut Rng, size: usize, propositions: usize, longest: usize) -> Self {
        let inner = |rng: &mut Rng, size| Self::random_timed(rng, size, propositions, longest);
        let pick = |rng: &mut Rng, all: &str| rng.choice(all.chars().collect::<Vec<_>>()).unwrap();
        let from = if rng.bool() { 0 } else { rng.usize(..3) };
        let steps = [from, from + if rng.bool() { longest } else { rng.usize(..3) }];
        if size <= 1 {
            return Self::random(rng, 1, propositions);
        }
        let left = rng.usize(1..size);
        let pair = |rng: &mut Rng| [inner(rng, left), inner(rng, size - left)].into();
        match rng.usize(..10) {
            0..=3 => Self::Unary(pick(rng, "!XFGGYZOH"), inner(rng, size - 1).into()),
            4 | 5 => Self::Bounded(pick(rng, "FFGGOH"), steps, inner(rng, size / 2).into()),
            6 => Self::Timed(pick(rng, "URST"), steps, pair(rng)),
            _ => Self::Binary(pick(rng, "&&||^iUWRST"), pair(rng)),
        }
    }

    /// Whether it holds at each position. With past operators, that is the first time round.
    pub fn values(&self, word: &Lasso) -> Vec<bool> {
        let cycle = &word.letters[word.loop_start..];
        let extra = cycle.repeat(self.memory());
        let (letters, loop_start) =
            ([&word.letters[..], &extra].concat(), word.loop_start + extra.len());
        let mut values = self.evaluate(&letters, Some(loop_start));
        values.truncate(word.letters.len());
        values
    }

    /// Whether a finite trace meets it. At the end `X` and `G` hold, and `F` fails, with any bounds.
    pub fn holds_on(&self, trace: &[usize]) -> bool {
        self.evaluate(trace, None)[0]
    }

    /// After so many turns of a cycle, its values repeat.
    fn memory(&self) -> usize {
        let (operator, steps, operands) = match self {
            Self::Constant(_) | Self::Atom(_) => return 0,
            Self::Unary(operator, inner) => (operator, 0, std::slice::from_ref(&**inner)),
            Self::Bounded(operator, [_, to], inner) => {
                (operator, *to, std::slice::from_ref(&**inner))
            }
            Self::Binary(operator, operands) => (operator, 0, &operands[..]),
            Self::Timed(operator, [_, to], operands) => (operator, *to, &operands[..]),
        };
        let inner = operands.iter().map(Self::memory).max().unwrap();
        inner + if "YZOHST".contains(*operator) { 1 + steps } else { 0 }
    }

    /// The word goes on at `loop_start` after its last letter, or else ends there.
    fn evaluate(&self, letters: &[usize], loop_start: Option<usize>) -> Vec<bool> {
        let count = letters.len();
        let of = |formula: &Self| formula.evaluate(letters, loop_start);
        let at_each = |holds: &dyn Fn(usize) -> bool| (0..count).map(holds).collect();
        // The positions from one on, up to so many steps away.
        let way = |operator: char, at: usize, steps: usize| {
            let step = move |&at: &usize| match "YZOHST".contains(operator) {
                true => at.checked_sub(1),
                false => Some(at + 1).filter(|&next| next < count).or(loop_start),
            };
            std::iter::successors(Some(at), step).take(steps + 1)
        };
        match self {
            Self::Constant(value) => vec![*value; count],
            Self::Atom(index) => at_each(&|at| letters[at] >> index & 1 == 1),
            Self::Unary('!', inner) => of(inner).into_iter().map(|value| !value).collect(),
            // From any position, this many steps see all that will ever come.
            Self::Unary(operator, inner) => {
                let steps = if "XYZ".contains(*operator) { [1, 1] } else { [0, count] };
                of(&Self::Bounded(*operator, steps, inner.clone()))
            }
            Self::Bounded(operator, [from, to], inner) => {
                let inner = of(inner);
                at_each(&|at| {
                    let mut window = way(*operator, at, *to).skip(*from).map(|other| inner[other]);
                    match "FOY".contains(*operator) {
                        true => window.any(|value| value),
                        false => window.all(|value| value),
                    }
                })
            }
            Self::Timed(operator, [from, to], operands) => {
                let is_dual = "RT".contains(*operator);
                let [a, b] = [0, 1].map(|side| of(&operands[side]));
                at_each(&|at| {
                    let way: Vec<usize> = way(*operator, at, *to).collect();
                    let is_met = |steps: usize| {
                        b[way[steps]] != is_dual
                            && way[..steps].iter().all(|&other| a[other] != is_dual)
                    };
                    (*from..way.len()).any(is_met) != is_dual
                })
            }
            Self::Binary(operator, operands) => {
                let [a, b] = [0, 1].map(|side| of(&operands[side]));
                let way = |at| way(*operator, at, count);
                let until = |at| way(at).find(|&other| b[other] || !a[other]).map(|other| b[other]);
                let release =
                    |at| way(at).find(|&other| a[other] || !b[other]).map(|other| b[other]);
                at_each(&|at| match operator {
                    '&' => a[at] && b[at],
                    '|' => a[at] || b[at],
                    '^' => a[at] != b[at],
                    'e' => a[at] == b[at],
                    'i' => !a[at] || b[at],
                    'U' | 'W' | 'S' => until(at).unwrap_or(*operator == 'W'),
                    _ => release(at).unwrap_or(*operator != 'M'),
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
            Self::Unary(operator @ ('Y' | 'Z' | 'O' | 'H'), inner) => {
                format!("{operator} {}", inner.infix(rng, 5))
            }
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
            Self::Timed(operator, [from, to], operands) => {
                let bounds = format!("[{from}{}{to}]", pick(": .. ,"));
                let [left, right] =
                    [(0, 5), (1, 4)].map(|(side, needed)| operands[side].infix(rng, needed));
                let text = format!("{left} {operator}{bounds} {right}");
                if needed > 4 { format!("({text})") } else { text }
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
                    'S' => (4, "S"),
                    'T' => (4, "T"),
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
            Self::Timed(..) => panic!("LBT has no bounds"),
        }
    }
}
