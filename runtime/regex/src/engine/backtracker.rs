//! Runs a [`Program`], with its choices on a stack of its own and a budget of steps.

use super::Slot;
use super::program::{Address, Instruction, Program, Register};
use super::subject::{self, Subject};
use crate::limits::{self, Excess};
use crate::pattern::{Direction, Pattern};
use crate::unicode::Repertoire;

/// A stack with room for more frames than this is not kept between searches.
const FRAMES_KEPT: usize = 1024;

enum Frame {
    /// A choice that is left.
    Resume {
        address: Address,
        at: usize,
    },
    /// One for each position from `at` down to `floor`.
    Retreat {
        address: Address,
        at: usize,
        floor: usize,
    },
    Restore(Register, Slot),
}

/// The steps that one search may take. It earns more as it gets further.
pub struct Budget {
    spent: u64,
    allowed: u64,
    /// The furthest position that it has reached, and the furthest that it has been paid for.
    reached: usize,
    credited: usize,
}

impl Budget {
    pub fn new(steps: u64, from: usize) -> Budget {
        Budget { spent: 0, allowed: steps, reached: from, credited: from }
    }

    #[cold]
    fn renew(&mut self, at: usize) -> Result<(), Excess> {
        self.reached = self.reached.max(at);
        self.allowed += (self.reached - self.credited) as u64 * limits::STEPS_PER_CHARACTER;
        self.credited = self.reached;
        if self.spent > self.allowed { Err(Excess::Steps) } else { Ok(()) }
    }
}

pub struct Backtracker {
    instructions: Vec<Instruction>,
    registers: Vec<Slot>,
    stack: Vec<Frame>,
}

impl Backtracker {
    pub fn new(pattern: &Pattern) -> Backtracker {
        let Program { instructions, registers } = Program::new(pattern);
        Backtracker { instructions, registers: vec![Slot::UNSET; registers], stack: Vec::new() }
    }

    /// Looks for a match that starts at `start`, and ends at `end` if that is given. If there is
    /// one, it fills `slots`.
    #[inline]
    pub fn attempt(
        &mut self,
        subject: &mut impl Subject,
        (start, end): (usize, Option<usize>),
        budget: &mut Budget,
        slots: &mut [Slot],
    ) -> Result<bool, Excess> {
        let outcome = self.run(subject, start, end, budget);
        if let Ok(Some(end)) = outcome {
            slots.copy_from_slice(&self.registers[..slots.len()]);
            (slots[0], slots[1]) = (Slot(start), Slot(end));
        }
        // A failure has restored the groups, and has emptied the stack.
        if outcome != Ok(None) {
            self.registers[..slots.len()].fill(Slot::UNSET);
            self.stack.clear();
        }
        self.stack.shrink_to(FRAMES_KEPT);
        outcome.map(|end| end.is_some())
    }

    fn run(
        &mut self,
        subject: &mut impl Subject,
        mut at: usize,
        end: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Excess> {
        let Backtracker { instructions, registers, stack } = self;
        let mut address = 0;
        loop {
            budget.spent += 1;
            if budget.spent > budget.allowed {
                budget.renew(at)?;
            }
            let instruction = &instructions[address];
            address += 1;
            let next = match *instruction {
                Instruction::One(ref set, Direction::Ahead) => {
                    subject.at(at).filter(|&c| set.contains(c)).map(|_| at + 1)
                }
                Instruction::One(ref set, Direction::Behind) => {
                    subject.before(at).filter(|&c| set.contains(c)).map(|_| at - 1)
                }
                Instruction::Run { ref set, least, most, gives_back } => {
                    let (start, floor, ceiling) = (at, at + least, at.saturating_add(most));
                    while at < ceiling && subject.at(at).is_some_and(|c| set.contains(c)) {
                        at += 1;
                    }
                    budget.spent += (at - start) as u64;
                    if gives_back && at > floor {
                        stack.push(Frame::Retreat { address, at: at - 1, floor });
                    }
                    (at >= floor).then_some(at)
                }
                Instruction::Grapheme(direction) => {
                    subject::pass_cluster(subject, at, direction, &mut budget.spent)
                }
                Instruction::Assert(assertion) => {
                    subject::holds(assertion, subject, at, &mut budget.spent).then_some(at)
                }
                Instruction::Backreference { group, folding, direction } => {
                    let span = registers[2 * group].get().zip(registers[2 * group + 1].get());
                    span.and_then(|span| pass_copy(subject, span, at, direction, folding, budget))
                }
                Instruction::HasMatched(group) => registers[2 * group].get().map(|_| at),
                Instruction::Split { first, second } => {
                    // Every loop comes through here.
                    if stack.len() >= limits::BACKTRACK_POINTS {
                        return Err(Excess::BacktrackPoints);
                    }
                    stack.push(Frame::Resume { address: second, at });
                    address = first;
                    continue;
                }
                Instruction::Jump(target) => {
                    address = target;
                    continue;
                }
                Instruction::Fail => None,
                Instruction::Save(register) => {
                    store(registers, stack, register, at);
                    continue;
                }
                Instruction::Close { group, opening } => {
                    let Slot(other) = registers[opening];
                    store(registers, stack, 2 * group, other.min(at));
                    store(registers, stack, 2 * group + 1, other.max(at));
                    continue;
                }
                Instruction::LeaveIfStill(register, exit) => {
                    if registers[register] == Slot(at) {
                        address = exit;
                    }
                    continue;
                }
                // Nothing backtracks to between a mark and its cut, so these need no restoring.
                Instruction::Mark(mark) => {
                    (registers[mark], registers[mark + 1]) = (Slot(stack.len()), Slot(at));
                    continue;
                }
                Instruction::Cut(mark) => {
                    let Slot(height) = registers[mark];
                    budget.spent += (stack.len() - height) as u64;
                    stack
                        .extract_if(height.., |frame| !matches!(frame, Frame::Restore(..)))
                        .for_each(drop);
                    continue;
                }
                Instruction::Rewind(mark) => Some(registers[mark + 1].0),
                Instruction::Match if end.is_none_or(|end| end == at) => return Ok(Some(at)),
                Instruction::Match => None,
            };
            if let Some(next) = next {
                at = next;
                continue;
            }
            budget.reached = budget.reached.max(at);
            let Some(choice) = backtrack(registers, stack) else { return Ok(None) };
            (address, at) = choice;
        }
    }
}

#[inline(always)]
fn store(registers: &mut [Slot], stack: &mut Vec<Frame>, register: Register, position: usize) {
    stack.push(Frame::Restore(
        register,
        std::mem::replace(&mut registers[register], Slot(position)),
    ));
}

/// Undoes all since the latest choice that is left, and takes that.
#[inline(always)]
fn backtrack(registers: &mut [Slot], stack: &mut Vec<Frame>) -> Option<(Address, usize)> {
    loop {
        match stack.pop()? {
            Frame::Restore(register, slot) => registers[register] = slot,
            Frame::Resume { address, at } => return Some((address, at)),
            Frame::Retreat { address, at, floor } => {
                if at > floor {
                    stack.push(Frame::Retreat { address, at: at - 1, floor });
                }
                return Some((address, at));
            }
        }
    }
}

/// The position beyond a copy of the text from `start` to `end`, if one adjoins `at`.
fn pass_copy(
    subject: &mut impl Subject,
    (start, end): (usize, usize),
    at: usize,
    direction: Direction,
    folding: Option<Repertoire>,
    budget: &mut Budget,
) -> Option<usize> {
    let (copy, beyond) = match direction {
        Direction::Ahead => (at, at + (end - start)),
        Direction::Behind => at.checked_sub(end - start).map(|copy| (copy, copy))?,
    };
    for (original, copy) in (start..end).zip(copy..) {
        budget.spent += 1;
        let (a, b) = (subject.at(original)?, subject.at(copy)?);
        if a != b && !folding?.are_same_but_for_case(a, b) {
            return None;
        }
    }
    Some(beyond)
}
