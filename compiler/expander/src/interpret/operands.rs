//! Reading the operands of instructions, and the steps that many of them share.

use cargo_scheme_runtime::generated::captured;
use cargo_scheme_runtime::machine::{Cx, Outcome, Root};
use cargo_scheme_runtime::primitives::outline;
use cargo_scheme_runtime::value::{Record, Value};

use super::function::template;
use super::instruction::{Address, Captured, Constant, Field, Operation, Place, Register, Test};

/// Each kind of operand is a type, so that no instruction has to ask which it has.
pub(super) trait Operand: Copy {
    fn read(self, cx: &mut Cx, registers: &[Value]) -> Value;

    /// Where in the frame it is, if it is.
    fn place(self) -> Option<Place> {
        None
    }
}

impl Operand for Register {
    #[inline(always)]
    fn read(self, _: &mut Cx, registers: &[Value]) -> Value {
        registers[self as usize]
    }

    fn place(self) -> Option<Place> {
        Some(Place::Register(self))
    }
}

impl Operand for Value {
    #[inline(always)]
    fn read(self, _: &mut Cx, _: &[Value]) -> Value {
        self
    }
}

impl Operand for Captured {
    #[inline(always)]
    fn read(self, _: &mut Cx, registers: &[Value]) -> Value {
        captured(registers[0], self.0 as usize)
    }

    fn place(self) -> Option<Place> {
        Some(Place::Captured(self.0))
    }
}

impl Operand for Constant {
    #[inline(always)]
    fn read(self, _: &mut Cx, registers: &[Value]) -> Value {
        let constant = template(registers[0]).and_then(|it| it.get(self.0 as usize));
        constant.expect("the template has all of its function's constants")
    }
}

impl Operand for Root {
    #[inline(always)]
    fn read(self, cx: &mut Cx, _: &[Value]) -> Value {
        *cx.root(self)
    }
}

impl Operand for Place {
    #[inline(always)]
    fn read(self, cx: &mut Cx, registers: &[Value]) -> Value {
        match self {
            Place::Register(register) => register.read(cx, registers),
            Place::Captured(index) => Captured(index).read(cx, registers),
        }
    }

    fn place(self) -> Option<Place> {
        Some(self)
    }
}

impl Operation {
    #[inline(always)]
    pub fn unary(
        &self,
        cx: &mut Cx,
        registers: &mut [Value],
        primitive: impl FnOnce(&mut Cx, Value) -> Outcome,
    ) -> Option<()> {
        registers[self.to as usize] = primitive(cx, registers[self.a as usize])?;
        Some(())
    }
}

impl<B: Operand> Operation<B> {
    #[inline(always)]
    pub fn binary(
        &self,
        cx: &mut Cx,
        registers: &mut [Value],
        primitive: impl FnOnce(&mut Cx, Value, Value) -> Outcome,
    ) -> Option<()> {
        let (a, b) = (self.a.read(cx, registers), self.b.read(cx, registers));
        registers[self.to as usize] = primitive(cx, a, b)?;
        Some(())
    }
}

impl<B> Test<B> {
    #[inline(always)]
    pub fn decide(&self, truth: bool, next: &mut Address) {
        if truth == self.when {
            *next = self.target;
            // Without this LLVM selects, and the next dispatch has to wait for the operands.
            std::hint::black_box(());
        }
    }
}

impl<B: Operand> Test<B> {
    #[inline(always)]
    pub fn compare(
        &self,
        cx: &mut Cx,
        registers: &[Value],
        next: &mut Address,
        on_fixnums: impl FnOnce(Value, Value) -> bool,
        primitive: impl FnOnce(&mut Cx, Value, Value) -> Outcome,
    ) -> Option<()> {
        let (a, b) = (self.a.read(cx, registers), self.b.read(cx, registers));
        if a.is_fixnum() && b.is_fixnum() {
            self.decide(on_fixnums(a, b), next);
        } else {
            self.decide(primitive(cx, a, b)?.is_true(), next);
        }
        Some(())
    }
}

impl Field {
    #[inline(always)]
    pub fn get(&self, cx: &mut Cx, registers: &[Value]) -> Outcome {
        self.record(registers).and_then(|record| record.get(self.index as usize)).or_else(|| {
            let [record, of, index, who] = self.operands(cx, registers);
            outline::record_ref(cx, record, of, index, who)
        })
    }

    #[inline(always)]
    pub fn set(&self, cx: &mut Cx, registers: &[Value], value: Value) -> Option<()> {
        self.record(registers).and_then(|it| it.set(cx, self.index as usize, value)).or_else(|| {
            let [record, of, index, who] = self.operands(cx, registers);
            outline::record_set(cx, record, of, index, who, value).map(drop)
        })
    }

    #[inline(always)]
    fn record(&self, registers: &[Value]) -> Option<Record> {
        let of = registers[self.of as usize];
        registers[self.record as usize].as_record().filter(|record| record.is_a(of))
    }

    /// Those of the primitive, which says what is wrong.
    #[cold]
    fn operands(&self, cx: &mut Cx, registers: &[Value]) -> [Value; 4] {
        let (record, of) = (self.record.read(cx, registers), self.of.read(cx, registers));
        [record, of, Value::fixnum(self.index.into()), self.who.read(cx, registers)]
    }
}
