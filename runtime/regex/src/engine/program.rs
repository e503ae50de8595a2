//! Compiles a pattern to instructions for the backtracker.
//!
//! The first registers are the start and the end of each group. A look-behind is compiled to read
//! backwards, so it may have any length.

use crate::pattern::{Assertion, Direction, Node, Pattern, Repetition};
use crate::set::Set;
use crate::unicode::Repertoire;

pub type Address = usize;
pub type Register = usize;

pub enum Instruction {
    /// Passes one member of the set.
    One(Set, Direction),
    /// Passes as many as it may, and leaves the choice of fewer if it gives back.
    Run {
        set: Set,
        least: usize,
        most: usize,
        gives_back: bool,
    },
    Grapheme(Direction),
    Assert(Assertion),
    Backreference {
        group: usize,
        folding: Option<Repertoire>,
        direction: Direction,
    },
    HasMatched(usize),
    /// Goes to `first`, and leaves the choice of `second`.
    Split {
        first: Address,
        second: Address,
    },
    Jump(Address),
    Fail,
    /// Stores the position, until it is backtracked over.
    Save(Register),
    /// Gives a group the text between the position in a register and this one.
    Close {
        group: usize,
        opening: Register,
    },
    /// Leaves a loop if the position is still that in the register.
    LeaveIfStill(Register, Address),
    /// Stores the height of the stack, and in the next register the position.
    Mark(Register),
    /// Drops the choices that have been left since the mark.
    Cut(Register),
    /// Goes back to the position of the mark.
    Rewind(Register),
    Match,
}

pub struct Program {
    pub instructions: Vec<Instruction>,
    pub registers: usize,
}

impl Program {
    pub fn new(pattern: &Pattern) -> Program {
        let mut program =
            Program { instructions: Vec::new(), registers: 2 * (pattern.names.len() + 1) };
        program.node(&pattern.root, Direction::Ahead);
        program.emit(Instruction::Match);
        program.drop_futile_choices();
        program
    }

    /// In `[a-z]+ `, no shorter run could be followed by the space.
    fn drop_futile_choices(&mut self) {
        let mut following: Option<&Set> = None;
        for instruction in self.instructions.iter_mut().rev() {
            following = match instruction {
                Instruction::One(set, Direction::Ahead) => Some(set),
                Instruction::Run { set, least, gives_back, .. } => {
                    *gives_back = following.is_none_or(|following| !set.is_disjoint(following));
                    (*least > 0).then_some(set)
                }
                Instruction::Save(_) | Instruction::Close { .. } => following,
                _ => None,
            };
        }
    }

    fn node(&mut self, node: &Node, direction: Direction) {
        match *node {
            Node::Set(ref set) => self.emit(Instruction::One(set.clone(), direction)),
            Node::Grapheme => self.emit(Instruction::Grapheme(direction)),
            Node::Sequence(ref nodes) => match direction {
                Direction::Ahead => nodes.iter().for_each(|node| self.node(node, direction)),
                Direction::Behind => nodes.iter().rev().for_each(|node| self.node(node, direction)),
            },
            Node::Choice(ref nodes) => self.choice(nodes, direction),
            Node::Repeat(ref body, repetition) => self.repeat(body, repetition, direction),
            Node::Group(group, ref body) => {
                let opening = self.allocate(1);
                self.emit(Instruction::Save(opening));
                self.node(body, direction);
                self.emit(Instruction::Close { group, opening });
            }
            Node::Assert(assertion) => self.emit(Instruction::Assert(assertion)),
            Node::Look { ref body, direction, is_negated: false } => {
                let mark = self.atomic(body, direction);
                self.emit(Instruction::Rewind(mark));
            }
            Node::Look { ref body, direction, is_negated: true } => {
                let split = self.test(body, direction);
                self.emit(Instruction::Fail);
                self.resolve_split(split, true);
            }
            Node::Atomic(ref body) => _ = self.atomic(body, direction),
            Node::Backreference { group, folding } => {
                self.emit(Instruction::Backreference { group, folding, direction });
            }
            Node::HasMatched(group) => self.emit(Instruction::HasMatched(group)),
            Node::Conditional(ref nodes) => {
                let [test, consequent, alternative] = &**nodes;
                let split = self.test(test, direction);
                self.node(consequent, direction);
                let jump = self.reserve();
                self.resolve_split(split, true);
                self.node(alternative, direction);
                self.instructions[jump] = Instruction::Jump(self.next());
            }
        }
    }

    fn choice(&mut self, nodes: &[Node], direction: Direction) {
        let Some((last, others)) = nodes.split_last() else { return self.emit(Instruction::Fail) };
        let mut jumps = Vec::new();
        for node in others {
            let split = self.reserve();
            self.node(node, direction);
            jumps.push(self.reserve());
            self.resolve_split(split, true);
        }
        self.node(last, direction);
        for jump in jumps {
            self.instructions[jump] = Instruction::Jump(self.next());
        }
    }

    fn repeat(&mut self, body: &Node, repetition: Repetition, direction: Direction) {
        let Repetition { least, most, is_greedy } = repetition;
        if let (Node::Set(set), true, Direction::Ahead) = (body, is_greedy, direction) {
            let most = most.map_or(usize::MAX, |most| most as usize);
            return self.emit(Instruction::Run {
                set: set.clone(),
                least: least as usize,
                most,
                gives_back: true,
            });
        }
        let Some(most) = most else { return self.repeat_freely(body, repetition, direction) };
        let mut splits = Vec::new();
        for turn in 0..most {
            if turn >= least {
                splits.push(self.reserve());
            }
            self.node(body, direction);
        }
        splits.into_iter().for_each(|split| self.resolve_split(split, is_greedy));
    }

    /// The last turn that is required shares its code with the loop. As in Perl, a turn that
    /// consumes nothing ends the loop.
    fn repeat_freely(&mut self, body: &Node, repetition: Repetition, direction: Direction) {
        (1..repetition.least).for_each(|_| self.node(body, direction));
        let skip = (repetition.least == 0).then(|| self.reserve());
        let top = self.next();
        let start = body.may_be_empty().then(|| self.allocate(1));
        self.instructions.extend(start.map(Instruction::Save));
        self.node(body, direction);
        if let Some(start) = start {
            self.emit(Instruction::LeaveIfStill(start, self.next() + 2));
        }
        self.emit(split(top, self.next() + 1, repetition.is_greedy));
        if let Some(skip) = skip {
            self.resolve_split(skip, repetition.is_greedy);
        }
    }

    /// Gives the register of its mark.
    fn atomic(&mut self, body: &Node, direction: Direction) -> Register {
        let mark = self.allocate(2);
        self.emit(Instruction::Mark(mark));
        self.node(body, direction);
        self.emit(Instruction::Cut(mark));
        mark
    }

    /// Gives the split whose second way is taken just if `body` cannot match.
    fn test(&mut self, body: &Node, direction: Direction) -> Address {
        let mark = self.allocate(2);
        self.emit(Instruction::Mark(mark));
        let split = self.reserve();
        self.node(body, direction);
        self.emit(Instruction::Cut(mark));
        split
    }

    fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    fn next(&self) -> Address {
        self.instructions.len()
    }

    /// A place for an instruction whose target is not yet known.
    fn reserve(&mut self) -> Address {
        self.emit(Instruction::Fail);
        self.next() - 1
    }

    /// Fills a reserved place with the choice between what follows it and what comes next.
    fn resolve_split(&mut self, place: Address, prefers_to_enter: bool) {
        self.instructions[place] = split(place + 1, self.next(), prefers_to_enter);
    }

    fn allocate(&mut self, count: usize) -> Register {
        self.registers += count;
        self.registers - count
    }
}

fn split(enter: Address, pass: Address, prefers_to_enter: bool) -> Instruction {
    let (first, second) = if prefers_to_enter { (enter, pass) } else { (pass, enter) };
    Instruction::Split { first, second }
}
