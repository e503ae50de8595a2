//! From core to the interpreter's instructions: one walk to see how variables are used, and one
//! to emit the code. Most of it runs once, so nothing here may take more than linear time.
//!
//! No collection can happen while it runs, so it may hold values.

mod blocks;
mod branches;
mod calls;
mod leaves;
mod primitives;
mod usage;

use cargo_scheme_runtime::machine::SiteId;
use cargo_scheme_runtime::machine::arity;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::{Closure, Symbol, Value, Vector};
pub(super) use leaves::Leaves;
use rustc_hash::FxHashMap;
use usage::Usage;

use super::Instances;
use super::function::{ARITY, CODE, Entry, FUNCTION, Function, NAME};
use super::instruction::{self, Address, Captured, Global, Instruction, Move, Place, Register};
use crate::core::{Constant, Expr, Lambda, Var, Variable};

pub(super) fn procedure(instances: &mut Instances, parameters: &[Var], code: &Expr) -> Value {
    let usage = Usage::of(code);
    let mut compiler = Compiler::new(instances, &usage);
    compiler.clause(parameters, None, code);
    let (template, _) = compiler.finish(None);
    Closure::new(&mut instances.cx, &CODE, &[template]).value()
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sink {
    Return,
    Discard,
    /// It is written here, after all else that the expression does.
    Register(Register),
}

impl Sink {
    /// Where to compute the value, if `top` is the first free register.
    fn register(self, top: Register) -> Register {
        if let Sink::Register(register) = self { register } else { top }
    }
}

#[derive(Clone, Copy)]
struct Home {
    place: Place,
    /// The place holds the variable's location.
    is_enclosed: bool,
}

/// Compiles one procedure. Each method that takes `top` may use the registers from that one on.
struct Compiler<'a> {
    instances: &'a mut Instances,
    usage: &'a Usage,
    homes: FxHashMap<Var, Home>,
    labels: FxHashMap<Var, blocks::Label>,
    captured: Vec<Var>,
    template: Vec<Value>,
    function: Function,
    /// The site of the call whose leaf is being emitted.
    leaf_site: SiteId,
    /// The last address that is known to be jumped to.
    landing: Address,
}

impl<'a> Compiler<'a> {
    fn new(instances: &'a mut Instances, usage: &'a Usage) -> Self {
        let function = Function::new(instances.is_in_standard_library, instances.interrupt.clone());
        Compiler {
            instances,
            usage,
            homes: FxHashMap::default(),
            labels: FxHashMap::default(),
            captured: Vec::new(),
            template: vec![Value::FALSE; FUNCTION + 1],
            function,
            leaf_site: SiteId::NONE,
            landing: 0,
        }
    }

    /// The template, and the variables that a closure must capture.
    fn finish(mut self, name: Option<Name>) -> (Value, Vec<Var>) {
        let first = self.function.clauses.first().filter(|it| !it.has_rest);
        self.function.arity = first.map(|it| it.required as u32);
        self.function.captured = self.captured.len();
        let cx = &mut self.instances.cx;
        self.template[NAME] =
            Symbol::spelled(cx, &name.map_or("lambda".into(), |name| name.to_string())).value();
        let counts = self.function.clauses.iter().map(|it| arity(it.required, 0, it.has_rest));
        self.template[ARITY] = Value::fixnum(counts.fold(0, |all, counts| all | counts));
        self.template[FUNCTION] = self.function.into_value(cx);
        (Vector::new(cx, &self.template).value(), self.captured)
    }

    fn clause(&mut self, required: &[Var], rest: Option<Var>, body: &Expr) {
        self.landing = self.here();
        let entry =
            Entry { required: required.len(), has_rest: rest.is_some(), start: self.here() };
        self.function.clauses.push(entry);
        let top = self.bind_all(required.iter().chain(&rest), 1);
        self.expression(body, Sink::Return, top);
    }

    fn here(&self) -> Address {
        self.function.code.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) {
        self.emit_at(SiteId::NONE, instruction);
    }

    fn emit_at(&mut self, site: SiteId, instruction: Instruction) {
        if let (Instruction::Repeat { .. }, Some(step)) =
            (&instruction, self.function.code.last_mut())
        {
            step.join_repeat();
        }
        self.function.code.push(instruction);
        self.function.sites.push(site);
    }

    /// The last instruction, if the next one can be reached only from it.
    fn previous(&mut self) -> Option<&mut Instruction> {
        let is_alone = self.landing < self.here();
        self.function.code.last_mut().filter(|_| is_alone)
    }

    fn copy(&mut self, to: Register, from: Register) {
        if to == from {
            return;
        }
        let second = Move { to, from };
        if let Some(previous) = self.previous()
            && let Instruction::Move(first) = *previous
        {
            *previous = Instruction::MoveTwo(first, second);
        } else {
            self.emit(Instruction::Move(second));
        }
    }

    /// Makes sure that the function has this register.
    fn claim(&mut self, register: Register) {
        self.function.registers = self.function.registers.max(register as usize + 1);
    }

    /// Takes the value in `register` to be that of `var`.
    fn bind(&mut self, var: Var, register: Register) {
        let is_enclosed = self.usage.is_enclosed(var);
        self.homes.insert(var, Home { place: Place::Register(register), is_enclosed });
        if is_enclosed {
            self.emit(Instruction::Enclose(register));
        }
    }

    /// Binds the registers from `first` on, and gives the one after them.
    fn bind_all<'v>(&mut self, vars: impl Iterator<Item = &'v Var>, first: Register) -> Register {
        vars.fold(first, |register, &var| {
            self.bind(var, register);
            register + 1
        })
    }

    /// Where a variable is that the code is about to use.
    fn home(&mut self, var: Var) -> Home {
        *self.homes.entry(var).or_insert_with(|| {
            self.captured.push(var);
            let place = Place::Captured(self.captured.len() as u32);
            Home { place, is_enclosed: self.usage.is_enclosed(var) }
        })
    }

    /// Where the value of `expr` is, if that is a local variable which needs no location.
    fn place(&mut self, expr: &Expr) -> Option<Place> {
        let Expr::Reference(Variable::Local(var)) = expr else { return None };
        Some(self.home(*var)).filter(|home| !home.is_enclosed).map(|home| home.place)
    }

    fn constant(&mut self, value: Value) -> instruction::Constant {
        self.template.push(value);
        instruction::Constant(self.template.len() as u32 - 1)
    }

    /// Evaluates `expr` into the first free register.
    fn push(&mut self, expr: &Expr, top: Register) {
        self.expression(expr, Sink::Register(top), top);
    }

    /// A register with the value of `expr`. If that is `top`, the next one becomes the top.
    fn operand(&mut self, expr: &Expr, top: &mut Register) -> Register {
        if let Some(Place::Register(register)) = self.place(expr) {
            return register;
        }
        self.push(expr, *top);
        *top += 1;
        *top - 1
    }

    fn expression(&mut self, expr: &Expr, sink: Sink, top: Register) {
        self.claim(top);
        let to = sink.register(top);
        let load = match expr {
            Expr::If(test, then, otherwise) => {
                return self.branch(test, then, otherwise, sink, top);
            }
            Expr::Block(statements, result) => return self.block(statements, result, sink, top),
            Expr::Call(callee, arguments, site) => {
                return self.call(callee, arguments, *site, sink, top);
            }
            Expr::Assign(variable, value) => {
                self.assign(*variable, value, top);
                return self.give_immediate(Value::UNSPECIFIED, sink);
            }
            _ if sink == Sink::Discard => return,
            Expr::Constant(Constant::Immediate(value)) => return self.give_immediate(*value, sink),
            Expr::Primitive(it) => return self.give_immediate(it.procedure.value(), sink),
            Expr::Constant(constant) => {
                let value = constant.to_value(&mut self.instances.cx);
                Instruction::Constant { to, from: self.constant(value) }
            }
            Expr::Lambda(lambda) => self.closure(lambda, None, to),
            Expr::Reference(Variable::Global(label)) => match self.instances.global(*label) {
                Global::Interpreted(from) => Instruction::Global { to, from },
                Global::Located(location) => {
                    Instruction::Located { to, location: self.constant(location), name: None }
                }
                Global::Slot(from) => Instruction::Slot { to, from },
                Global::Procedure(value) => return self.give_immediate(value, sink),
            },
            Expr::Reference(Variable::Local(var)) => {
                let Home { place, is_enclosed } = self.home(*var);
                match (place, is_enclosed) {
                    (Place::Register(register), false) => return self.give(register, sink),
                    (Place::Register(location), true) => Instruction::Load { to, location },
                    (Place::Captured(at), false) => {
                        Instruction::Captured { to, from: Captured(at) }
                    }
                    (Place::Captured(at), true) => {
                        Instruction::LoadCaptured { to, location: Captured(at) }
                    }
                }
            }
        };
        self.emit(load);
        self.give(to, sink);
    }

    fn give(&mut self, from: Register, sink: Sink) {
        match sink {
            Sink::Return => self.emit(Instruction::Return(from)),
            Sink::Discard => {}
            Sink::Register(to) => self.copy(to, from),
        }
    }

    fn give_immediate(&mut self, value: Value, sink: Sink) {
        match sink {
            Sink::Return => self.emit(Instruction::ReturnImmediate(value)),
            Sink::Discard => {}
            Sink::Register(to) => self.emit(Instruction::Immediate { to, value }),
        }
    }

    fn assign(&mut self, variable: Variable, value: &Expr, mut top: Register) {
        let value = self.operand(value, &mut top);
        let instruction = match variable {
            Variable::Local(var) => Instruction::Store { location: self.home(var).place, value },
            Variable::Global(label) => match self.instances.global(label) {
                Global::Located(location) => {
                    self.claim(top);
                    let from = self.constant(location);
                    self.emit(Instruction::Constant { to: top, from });
                    Instruction::Store { location: Place::Register(top), value }
                }
                global => Instruction::SetGlobal { global, value },
            },
        };
        self.emit(instruction);
    }

    /// The instruction that makes a closure. Inside it, `own_name` stands for the closure itself.
    fn closure(&mut self, lambda: &Lambda, own_name: Option<Var>, to: Register) -> Instruction {
        let mut inner = Compiler::new(self.instances, self.usage);
        own_name.into_iter().for_each(|var| inner.bind(var, 0));
        lambda.clauses.iter().for_each(|it| inner.clause(&it.required, it.rest, &it.body));
        let (template, free) = inner.finish(lambda.name);
        let captured = free.into_iter().map(|var| self.home(var).place).collect();
        Instruction::Close { to, template: self.constant(template), captured }
    }
}
