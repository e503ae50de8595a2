//! What a frame must not keep alive.
//!
//! A variable that the code will not read again may be the head of a stream that it walks, so a
//! saved frame leaves it out. Most functions never save one, and are never analysed.

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::value::{Closure, Value};

use super::function::Function;
use super::instruction::{Address, Instruction, Place, Register};
use super::steps::Step;

/// A set of places, or a part of one. The captured variables come first, and then the registers.
type Bits = u64;
const WIDTH: usize = Bits::BITS as usize;

/// For each address at which a frame may resume, the places that are yet to be read.
pub(super) struct Liveness(Vec<Vec<Bits>>);

/// What one instruction does to [`WIDTH`] places.
#[derive(Default)]
struct Transfer {
    reads: Bits,
    writes: Bits,
    target: Option<Address>,
    leaves: bool,
}

impl Function {
    /// Clears those of `registers` that the code at `next` has no use for.
    pub(super) fn forget(&self, cx: &mut Cx, next: Address, registers: &mut [Value]) {
        let live = &self.liveness.get_or_init(|| self.analyse()).0[next as usize];
        let is_dead = |place| {
            let bit = self.bit(place);
            live[bit / WIDTH] >> (bit % WIDTH) & 1 == 0
        };
        // The closure itself stays, for its template.
        for (register, index) in registers[1..].iter_mut().zip(1..) {
            if is_dead(Place::Register(index)) {
                *register = Value::FALSE;
            }
        }
        if !is_dead(Place::Register(0)) {
            return;
        }
        let closure = registers[0].as_closure().expect("register 0 holds the closure");
        let is_burden = |index: usize| {
            index > 0
                && closure.captured(index).is_pointer()
                && is_dead(Place::Captured(index as u32))
        };
        // Others may hold the closure, so the frame gets a copy.
        if (1..=self.captured).any(is_burden) {
            let kept =
                |index| if is_burden(index) { Value::FALSE } else { closure.captured(index) };
            registers[0] = Closure::from_fn(cx, closure.code(), 1 + self.captured, kept).value();
        }
    }

    fn bit(&self, place: Place) -> usize {
        match place {
            Place::Captured(index) => index as usize - 1,
            Place::Register(index) => self.captured + index as usize,
        }
    }

    fn analyse(&self) -> Liveness {
        let mut resumptions: Vec<usize> = self.clauses.iter().map(|it| it.start as usize).collect();
        for (address, instruction) in self.code.iter().enumerate() {
            use Instruction::*;
            resumptions.extend(match instruction {
                Call(_) | CallCaptured(_) | CallGlobal(_) | CallImmediate(_) => Some(address + 1),
                Repeat { target, .. } => Some(*target as usize),
                _ => None,
            });
        }
        resumptions.sort_unstable();
        resumptions.dedup();

        let mut sets = vec![Vec::new(); self.code.len() + 1];
        for part in 0..=self.bit(Place::Register(self.registers as Register)) / WIDTH {
            let live = self.solve(part);
            resumptions.iter().for_each(|&address| sets[address].push(live[address]));
        }
        Liveness(sets)
    }

    /// Which places of one part are live at each address. Only loops call for a second sweep.
    fn solve(&self, part: usize) -> Vec<Bits> {
        let transfers: Vec<Transfer> = self.code.iter().map(|it| self.transfer(it, part)).collect();
        let mut live = vec![0; transfers.len() + 1];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (address, it) in transfers.iter().enumerate().rev() {
                let onward = if it.leaves { 0 } else { live[address + 1] };
                let after = onward | it.target.map_or(0, |target| live[target as usize]);
                let before = it.reads | after & !it.writes;
                has_changed |= std::mem::replace(&mut live[address], before) != before;
            }
        }
        live
    }

    fn transfer(&self, instruction: &Instruction, part: usize) -> Transfer {
        let only = |place| match self.bit(place) {
            bit if bit / WIDTH == part => 1 << (bit % WIDTH),
            _ => 0,
        };
        let mut it = Transfer::default();
        instruction.steps(&mut |step| match step {
            Step::Read(place) => it.reads |= only(place) & !it.writes,
            Step::Write(register) => it.writes |= only(Place::Register(register)),
            Step::Branch(target) => it.target = Some(target),
            Step::Leave => it.leaves = true,
        });
        it
    }
}
