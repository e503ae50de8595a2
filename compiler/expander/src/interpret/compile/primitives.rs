//! Which instruction a call of a primitive becomes.

use cargo_scheme_runtime::machine::Code;
use cargo_scheme_runtime::value::Value;

use super::branches::Jumps;
use super::{Compiler, Sink};
use crate::core::{Constant, Expr, Prim, Site, Variable};
use crate::interpret::instruction::{Field, Global, Instruction, Operation, Register, Test};

/// The primitive, if the call is of one that takes these arguments and calls no procedure.
pub(super) fn open_coded(callee: &Expr, arguments: &[Expr]) -> Option<Prim> {
    let Expr::Primitive(primitive) = *callee else { return None };
    (primitive.accepts(arguments.len()) && !primitive.effect.may_call()).then_some(primitive)
}

fn immediate(expr: &Expr) -> Option<Value> {
    if let Expr::Constant(Constant::Immediate(value)) = expr { Some(*value) } else { None }
}

fn unary(name: &str) -> Option<fn(Operation) -> Instruction> {
    Some(match name {
        "car" => Instruction::Car,
        "cdr" => Instruction::Cdr,
        "caar" => Instruction::Caar,
        "cadr" => Instruction::Cadr,
        "cddr" => Instruction::Cddr,
        "vector-length" => Instruction::VectorLength,
        _ => return None,
    })
}

fn binary(name: &str) -> Option<fn(Operation<Register>) -> Instruction> {
    Some(match name {
        "cons" => Instruction::Cons,
        "set-car!" => Instruction::SetCar,
        "set-cdr!" => Instruction::SetCdr,
        "+" => Instruction::Add,
        "-" => Instruction::Subtract,
        "*" => Instruction::Multiply,
        "vector-ref" => Instruction::VectorRef,
        "string-ref" => Instruction::StringRef,
        _ => return None,
    })
}

fn with_immediate(name: &str) -> Option<fn(Operation<Value>) -> Instruction> {
    Some(match name {
        "+" => Instruction::AddImmediate,
        "-" => Instruction::SubtractImmediate,
        "*" => Instruction::MultiplyImmediate,
        "vector-ref" => Instruction::VectorRefImmediate,
        _ => return None,
    })
}

/// The same if the first operand is the immediate, and a number.
fn after_number(name: &str) -> Option<fn(Operation<Value>) -> Instruction> {
    Some(match name {
        "+" => Instruction::AddImmediate,
        "-" => Instruction::SubtractFromImmediate,
        "*" => Instruction::MultiplyImmediate,
        _ => return None,
    })
}

fn number(expr: &Expr) -> Option<Value> {
    immediate(expr).filter(|it| it.is_fixnum() || it.as_immediate_flonum().is_some())
}

fn unary_test(name: &str) -> Option<fn(Test) -> Instruction> {
    Some(match name {
        "pair?" => Instruction::IfPair,
        "symbol?" => Instruction::IfSymbol,
        "procedure?" => Instruction::IfProcedure,
        "zero?" => Instruction::IfZero,
        "null?" => |Test { when, target, a, .. }| {
            Instruction::IfEqImmediate(Test { when, target, a, b: Value::NULL })
        },
        _ => return None,
    })
}

fn binary_test(name: &str) -> Option<fn(Test<Register>) -> Instruction> {
    Some(match name {
        "eq?" => Instruction::IfEq,
        "%record?" => Instruction::IfRecord,
        "=" => Instruction::IfEqual,
        "<" => Instruction::IfLess,
        ">" => Instruction::IfGreater,
        "<=" => Instruction::IfAtMost,
        ">=" => Instruction::IfAtLeast,
        _ => return None,
    })
}

fn test_with_immediate(name: &str) -> Option<fn(Test<Value>) -> Instruction> {
    Some(match name {
        "=" => Instruction::IfEqualImmediate,
        "<" => Instruction::IfLessImmediate,
        ">" => Instruction::IfGreaterImmediate,
        _ => return None,
    })
}

impl Compiler<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Prim,
        arguments: &[Expr],
        site: Option<Site>,
        sink: Sink,
        top: Register,
    ) {
        let to = sink.register(top);
        let store = self.store(primitive.name, arguments, top);
        let has_value = store.is_none();
        let instruction = store
            .or_else(|| self.checked_variable(primitive.name, arguments, to))
            .or_else(|| self.operation(primitive.name, arguments, to, top))
            .unwrap_or_else(|| self.out_of_line(primitive, arguments, to, top));
        let site = self.site(site);
        self.emit_at(site, instruction);
        if has_value { self.give(to, sink) } else { self.give_immediate(Value::UNSPECIFIED, sink) }
    }

    /// Each use of a script's variable checks that it has a value, so that is one instruction.
    fn checked_variable(
        &mut self,
        name: &str,
        arguments: &[Expr],
        to: Register,
    ) -> Option<Instruction> {
        let ("%bound", [Expr::Reference(Variable::Global(label)), Expr::Constant(name)]) =
            (name, arguments)
        else {
            return None;
        };
        let Global::Located(location) = self.instances.global(*label) else { return None };
        let name = name.to_value(&mut self.instances.cx);
        Some(Instruction::Located {
            to,
            location: self.constant(location),
            name: Some(self.constant(name)),
        })
    }

    /// Emits the operands and gives the instruction, if it has one that writes no register.
    fn store(&mut self, name: &str, arguments: &[Expr], mut top: Register) -> Option<Instruction> {
        Some(match (name, arguments) {
            ("vector-set!", [vector, index, value]) => {
                let [vector, index] = self.operands([vector, index], &mut top);
                match immediate(value) {
                    Some(value) => Instruction::VectorSetImmediate { vector, index, value },
                    None => Instruction::VectorSet {
                        vector,
                        index,
                        value: self.operand(value, &mut top),
                    },
                }
            }
            ("%record-set!", [field @ .., value]) => {
                let field = self.field(field, &mut top)?;
                Instruction::RecordSet { field, value: self.operand(value, &mut top) }
            }
            _ => return None,
        })
    }

    /// The same for an instruction of its own that writes `to`.
    fn operation(
        &mut self,
        name: &str,
        arguments: &[Expr],
        to: Register,
        mut top: Register,
    ) -> Option<Instruction> {
        Some(match arguments {
            [a] => unary(name)?(Operation { to, a: self.operand(a, &mut top), b: () }),
            [a, b] => match immediate(b).zip(with_immediate(name)) {
                Some((b, make)) => make(Operation { to, a: self.operand(a, &mut top), b }),
                None => match number(a).zip(after_number(name)) {
                    Some((a, make)) => make(Operation { to, a: self.operand(b, &mut top), b: a }),
                    None => {
                        let make = binary(name)?;
                        let [a, b] = self.operands([a, b], &mut top);
                        make(Operation { to, a, b })
                    }
                },
            },
            _ if name == "%record-ref" => {
                Instruction::RecordRef { to, field: self.field(arguments, &mut top)? }
            }
            _ => return None,
        })
    }

    fn out_of_line(
        &mut self,
        primitive: Prim,
        arguments: &[Expr],
        to: Register,
        mut top: Register,
    ) -> Instruction {
        let row = primitive.for_count(arguments.len()).unwrap_or(primitive);
        match (row.procedure.value().as_closure().map(|it| it.code()), arguments) {
            (Some(&Code { args1: Some(entry), .. }), [a]) => {
                Instruction::Unary(Operation { to, a: self.operand(a, &mut top), b: () }, entry)
            }
            (Some(&Code { args2: Some(entry), .. }), [a, b]) => {
                let [a, b] = self.operands([a, b], &mut top);
                Instruction::Binary(Operation { to, a, b }, entry)
            }
            _ => {
                self.push_all(arguments, top);
                let count = arguments.len() as u32;
                Instruction::Primitive { to, first: top, count, apply: row.apply }
            }
        }
    }

    fn operands<const N: usize>(&mut self, exprs: [&Expr; N], top: &mut Register) -> [Register; N] {
        exprs.map(|expr| self.operand(expr, top))
    }

    fn field(&mut self, arguments: &[Expr], top: &mut Register) -> Option<Field> {
        let [record, of, index, Expr::Constant(who)] = arguments else { return None };
        let index = u32::try_from(immediate(index)?.as_fixnum()?).ok()?;
        let [record, of] = self.operands([record, of], top);
        let who = who.to_value(&mut self.instances.cx);
        Some(Field { record, of, index, who: self.constant(who) })
    }

    /// As [`Compiler::test`], if the primitive has an instruction that jumps. Gives whether it has.
    pub(super) fn test_primitive(
        &mut self,
        primitive: Prim,
        arguments: &[Expr],
        site: Option<Site>,
        when: bool,
        jumps: &mut Jumps,
        top: Register,
    ) -> bool {
        if let ("not", [operand]) = (primitive.name, arguments) {
            self.test(operand, !when, jumps, top);
            return true;
        }
        let Some(instruction) = self.comparison(primitive.name, arguments, when, top) else {
            return false;
        };
        let site = self.site(site);
        jumps.push(self.here());
        self.emit_at(site, instruction);
        true
    }

    fn comparison(
        &mut self,
        name: &str,
        arguments: &[Expr],
        when: bool,
        mut top: Register,
    ) -> Option<Instruction> {
        let (target, is_equivalence) = (0, matches!(name, "eq?" | "eqv?" | "equal?"));
        Some(match arguments {
            [a] => unary_test(name)?(Test { when, target, a: self.operand(a, &mut top), b: () }),
            [a, b @ Expr::Constant(constant)] | [b @ Expr::Constant(constant), a]
                if is_equivalence && b.is_unique_constant() =>
            {
                let a = self.operand(a, &mut top);
                let b = constant.to_value(&mut self.instances.cx);
                match b.is_pointer() {
                    true => {
                        Instruction::IfEqConstant(Test { when, target, a, b: self.constant(b) })
                    }
                    false => Instruction::IfEqImmediate(Test { when, target, a, b }),
                }
            }
            [a, b] => match immediate(b).zip(test_with_immediate(name)) {
                Some((b, make)) => make(Test { when, target, a: self.operand(a, &mut top), b }),
                None => {
                    let make = binary_test(name)?;
                    let [a, b] = self.operands([a, b], &mut top);
                    make(Test { when, target, a, b })
                }
            },
            _ => return None,
        })
    }
}
