//! Running the interpreter's instructions.

use cargo_scheme_runtime::generated::{assign, contents, location};
use cargo_scheme_runtime::machine::{Code, Cx, Entry, Outcome, SiteId};
use cargo_scheme_runtime::value::{Closure, Value, Vector};

use super::instruction::{FUNCTION, Function, Instruction, Operand};
use super::is_interrupted;

/// The code of every interpreted closure. Its name is in its template.
pub(super) static CODE: Code = Code { name: "", entry: Entry::Any(enter) };

/// What a shell reports for a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

/// Registers and arguments up to these counts stay on the native stack.
const FEW_REGISTERS: usize = 16;
const FEW_ARGUMENTS: usize = 8;

/// An interpreted closure, opened. Like any value, it is good until the stack has unwound.
struct Activation {
    closure: Closure,
    template: Vector,
    function: &'static Function,
}

impl Activation {
    #[inline(always)]
    fn of(procedure: Value) -> Option<Activation> {
        let closure =
            procedure.as_closure().filter(|closure| std::ptr::eq(closure.code(), &CODE))?;
        let template = closure.captured(0).as_vector()?;
        Some(Activation { closure, template, function: template.get(FUNCTION)?.as_foreign()? })
    }

    /// Puts `arguments` in the registers. Gives where to start and how many registers are then live,
    /// if a clause takes so many.
    #[inline(always)]
    fn accept(
        &self,
        cx: &mut Cx,
        arguments: &[Value],
        registers: &mut [Value],
    ) -> Option<(usize, usize)> {
        let count = arguments.len();
        let mut clauses = self.function.clauses.iter();
        let clause =
            clauses.find(|it| count == it.required || (it.has_rest && count > it.required))?;
        let (required, rest) = arguments.split_at(clause.required);
        registers.iter_mut().zip(required).for_each(|(register, argument)| *register = *argument);
        if clause.has_rest {
            registers[required.len()] = cx.list(rest);
        }
        Some((clause.start, required.len() + usize::from(clause.has_rest)))
    }

    #[inline(always)]
    fn read(&self, cx: &mut Cx, registers: &[Value], operand: Operand) -> Value {
        match operand {
            Operand::Immediate(value) => value,
            Operand::Register(index) => registers[index],
            Operand::Captured(index) => self.closure.captured(index),
            Operand::Constant(index) => self.template.cells()[index].get(),
            Operand::Global(root) => *cx.root(root),
            Operand::Slot(slot) => *cx.slot(slot),
        }
    }

    /// Saves the live registers, to go on at `next` with a result in the register after them.
    #[cold]
    fn save(&self, cx: &mut Cx, site: SiteId, next: usize, live: &[Value]) -> Outcome {
        let live = Vector::new(cx, live).value();
        cx.save(resume, site, &[self.closure.value(), Value::fixnum(next as i64), live])
    }
}

/// Room for values: on the native stack if there are at most `N`.
struct Buffer<const N: usize> {
    few: [Value; N],
    many: Vec<Value>,
}

impl<const N: usize> Buffer<N> {
    #[inline(always)]
    fn new() -> Self {
        Buffer { few: [Value::FALSE; N], many: Vec::new() }
    }

    /// At least `count` values.
    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [Value] {
        if count <= N {
            return &mut self.few;
        }
        self.many.resize(count, Value::FALSE);
        &mut self.many
    }

    #[inline(always)]
    fn gather(
        &mut self,
        cx: &mut Cx,
        from: &Activation,
        registers: &[Value],
        operands: &[Operand],
    ) -> &[Value] {
        let values = &mut self.room(operands.len())[..operands.len()];
        for (value, &operand) in values.iter_mut().zip(operands) {
            *value = from.read(cx, registers, operand);
        }
        values
    }
}

fn enter(cx: &mut Cx, procedure: Value, arguments: &[Value]) -> Outcome {
    let activation = Activation::of(procedure).expect("this is the code of interpreted closures");
    let mut buffer = Buffer::<FEW_REGISTERS>::new();
    let registers = buffer.room(activation.function.registers);
    let Some((start, live)) = activation.accept(cx, arguments, registers) else {
        return cx.wrong_count(procedure, arguments);
    };
    if is_interrupted() {
        return cx.exit(INTERRUPTED_STATUS);
    } else if cx.poll() {
        return activation.save(cx, SiteId::NONE, start, &registers[..live]);
    }
    execute(cx, activation, start, registers)
}

fn resume(cx: &mut Cx, result: Value, &[procedure, next, live]: &[Value; 3]) -> Outcome {
    let saved = Activation::of(procedure).zip(next.as_fixnum()).zip(live.as_vector());
    let ((activation, next), live) = saved.expect("`save` made this frame");
    let mut buffer = Buffer::<FEW_REGISTERS>::new();
    let registers = buffer.room(activation.function.registers);
    registers
        .iter_mut()
        .zip(live.iter().chain([result]))
        .for_each(|(register, value)| *register = value);
    execute(cx, activation, next as usize, registers)
}

fn execute(cx: &mut Cx, mut this: Activation, mut next: usize, registers: &mut [Value]) -> Outcome {
    let mut buffer = Buffer::<FEW_ARGUMENTS>::new();
    // The last tail call from the user's code, which stands for the standard code that it led to.
    let mut origin = SiteId::NONE;
    loop {
        let instruction = &this.function.code[next];
        next += 1;
        match *instruction {
            Instruction::Move { to, from } => registers[to] = this.read(cx, registers, from),
            Instruction::Enclose { register } => {
                registers[register] = location(cx, registers[register])
            }
            Instruction::Load { to, location } => {
                registers[to] = contents(this.read(cx, registers, location))
            }
            Instruction::Store { location, value } => {
                let (location, value) =
                    (this.read(cx, registers, location), this.read(cx, registers, value));
                assign(cx, location, value);
            }
            Instruction::SetGlobal { global, value } => {
                let value = this.read(cx, registers, value);
                *global.shared(cx).expect("what is assigned has a slot") = value;
            }
            Instruction::Close { to, ref captured } => {
                let captured = buffer.gather(cx, &this, registers, captured);
                registers[to] = Closure::new(cx, &CODE, captured).value();
            }
            Instruction::Primitive { to, apply, ref arguments, site } => {
                let arguments = buffer.gather(cx, &this, registers, arguments);
                let Some(result) = apply(cx, arguments) else { return cx.fail_at(site.or(origin)) };
                registers[to] = result;
            }
            Instruction::Jump { target } => next = target,
            Instruction::JumpUnless { test, target } => {
                if !this.read(cx, registers, test).is_true() {
                    next = target;
                }
            }
            Instruction::Call { to, callee, ref arguments, site } => {
                let callee = this.read(cx, registers, callee);
                let arguments = buffer.gather(cx, &this, registers, arguments);
                let Some(result) = cx.apply(callee, arguments) else {
                    return this.save(cx, site.or(origin), next, &registers[..to]);
                };
                registers[to] = result;
            }
            Instruction::TailCall { callee, ref arguments, site } => {
                let callee = this.read(cx, registers, callee);
                let arguments = buffer.gather(cx, &this, registers, arguments);
                // An interpreted callee takes over these registers, if they are enough for it.
                if !cx.poll()
                    && !is_interrupted()
                    && let Some(callee) =
                        Activation::of(callee).filter(|it| it.function.registers <= registers.len())
                    && let Some((start, _)) = callee.accept(cx, arguments, registers)
                {
                    (this, next, origin) = (callee, start, site.or(origin));
                } else {
                    return cx.apply_at(site.or(origin), callee, arguments);
                }
            }
            Instruction::Return(result) => return Some(this.read(cx, registers, result)),
        }
    }
}
