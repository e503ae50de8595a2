//! What a frame must not keep alive.
//!
//! A *region* is the body of a procedure that runs in the registers of the code around it, as a
//! loop does. Had it been tail-called, the variables that it does not use would be gone, and one of
//! them may be the head of a stream that it walks. So a frame saved inside it leaves those out.

use std::cell::OnceCell;
use std::ops::Range;

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::value::{Closure, Value};
use rustc_hash::FxHashSet;

use super::instruction::{Place, Register};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RegionId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Need {
    Variable(Place),
    /// All that this one needs, since the code jumps to it.
    Region(RegionId),
}

#[derive(Default)]
pub(super) struct Regions {
    all: Vec<Region>,
    /// What the code in regions needs, in the order of the code.
    needs: Vec<Need>,
    /// How many variables the closure captures.
    pub captured: u32,
}

struct Region {
    /// Those that would be gone: the ones below belong to its continuation, and those above are its own.
    registers: Range<Register>,
    /// The region that its continuation is in.
    outer: Option<RegionId>,
    needs: Range<usize>,
    /// Found when a frame is first saved.
    unused: OnceCell<Vec<Place>>,
}

impl Regions {
    /// A new region, whose code will be directly inside `around`.
    pub fn declare(&mut self, registers: Range<Register>, around: Option<RegionId>) -> RegionId {
        let outer = around.and_then(|id| match self.get(id) {
            it if it.registers.start == registers.start => it.outer,
            _ => Some(id),
        });
        self.all.push(Region { registers, outer, needs: 0..0, unused: OnceCell::new() });
        RegionId(self.all.len() as u32 - 1)
    }

    pub fn begin(&mut self, id: RegionId) {
        self.all[id.0 as usize].needs.start = self.needs.len();
    }

    pub fn note(&mut self, need: Need) {
        self.needs.push(need);
    }

    pub fn end(&mut self, id: RegionId) {
        self.all[id.0 as usize].needs.end = self.needs.len();
    }

    /// Clears those of `registers` that the code in `innermost` has no use for.
    pub fn forget(&self, cx: &mut Cx, innermost: RegionId, registers: &mut [Value]) {
        for id in std::iter::successors(Some(innermost), |&id| self.get(id).outer) {
            let mut is_copied = false;
            for &place in self.get(id).unused.get_or_init(|| self.unused(id)) {
                match place {
                    Place::Register(index) => registers[index as usize] = Value::FALSE,
                    Place::Captured(index) => {
                        self.forget_captured(cx, &mut registers[0], index, &mut is_copied)
                    }
                }
            }
        }
    }

    /// Others may hold the closure, so the frame gets a copy.
    fn forget_captured(&self, cx: &mut Cx, held: &mut Value, index: u32, is_copied: &mut bool) {
        let mut closure = held.as_closure().expect("register 0 holds the closure");
        if !closure.captured(index as usize).is_pointer() {
            return;
        } else if !std::mem::replace(is_copied, true) {
            let count = 1 + self.captured as usize;
            closure = Closure::from_fn(cx, closure.code(), count, |index| closure.captured(index));
            *held = closure.value();
        }
        closure.set_captured(cx, index as usize, Value::FALSE);
    }

    fn unused(&self, id: RegionId) -> Vec<Place> {
        let (mut needed, mut pending) = (FxHashSet::from_iter([Need::Region(id)]), vec![id]);
        while let Some(id) = pending.pop() {
            let region = self.get(id);
            for &need in &self.needs[region.needs.clone()] {
                match need {
                    Need::Variable(Place::Register(own)) if own >= region.registers.end => {}
                    Need::Variable(_) => _ = needed.insert(need),
                    Need::Region(other) => pending.extend(needed.insert(need).then_some(other)),
                }
            }
        }
        let is_unused = |place: &Place| !needed.contains(&Need::Variable(*place));
        let Range { start, end } = self.get(id).registers;
        // The closure itself stays, for its template.
        let captured = if start == 0 && is_unused(&Place::Register(0)) { self.captured } else { 0 };
        let registers = (start.max(1)..end).map(Place::Register);
        registers.chain((1..=captured).map(Place::Captured)).filter(is_unused).collect()
    }

    fn get(&self, id: RegionId) -> &Region {
        &self.all[id.0 as usize]
    }
}
