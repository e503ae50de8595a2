//! From core to the interpreter's instructions, in one pass that optimises nothing.
//!
//! No collection can happen while it runs, so it may hold values.

use cargo_scheme_runtime::machine::SiteId;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::{Closure, Symbol, Value, Vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::instruction::{Entry, FUNCTION, Function, Instruction, Operand};
use super::{Instances, execute};
use crate::core::{Constant, Expr, Site, Statement, Var, Variable};

pub(super) fn procedure(instances: &mut Instances, parameters: &[Var], code: &Expr) -> Value {
    let mut enclosed = FxHashSet::default();
    code.walk(&mut |expr| match expr {
        Expr::Assign(Variable::Local(var), _) => enclosed.extend([*var]),
        Expr::Block(statements, _) => {
            for statement in statements {
                if let Statement::Letrec(bindings) = statement {
                    enclosed.extend(bindings.iter().map(|(var, _)| *var));
                }
            }
        }
        _ => {}
    });
    let mut compiler = Compiler::new(instances, &enclosed);
    compiler.clause(parameters, None, code);
    let (template, _) = compiler.finish(None);
    Closure::new(&mut instances.cx, &execute::CODE, &[template]).value()
}

/// Compiles one procedure.
struct Compiler<'a> {
    instances: &'a mut Instances,
    /// The variables that live in locations: the assigned, and those of a `letrec*`.
    enclosed: &'a FxHashSet<Var>,
    places: FxHashMap<Var, Operand>,
    captured: Vec<Var>,
    template: Vec<Value>,
    function: Function,
}

impl<'a> Compiler<'a> {
    fn new(instances: &'a mut Instances, enclosed: &'a FxHashSet<Var>) -> Self {
        Compiler {
            instances,
            enclosed,
            places: FxHashMap::default(),
            captured: Vec::new(),
            template: vec![Value::FALSE; FUNCTION + 1],
            function: Function { clauses: Vec::new(), code: Vec::new(), registers: 0 },
        }
    }

    /// The template, and the variables that a closure must capture.
    fn finish(mut self, name: Option<Name>) -> (Value, Vec<Var>) {
        let cx = &mut self.instances.cx;
        self.template[0] =
            Symbol::intern(cx, name.map_or("lambda", |name| name.plain().as_str())).value();
        self.template[FUNCTION] = cx.new_foreign(self.function);
        (Vector::new(cx, &self.template).value(), self.captured)
    }

    fn clause(&mut self, required: &[Var], rest: Option<Var>, body: &Expr) {
        let start = self.function.code.len();
        self.function.clauses.push(Entry {
            required: required.len(),
            has_rest: rest.is_some(),
            start,
        });
        let mut top = 0;
        for &var in required.iter().chain(&rest) {
            self.bind(var, top);
            top += 1;
        }
        self.expression(body, top, true);
    }

    fn emit(&mut self, instruction: Instruction) -> usize {
        self.function.code.push(instruction);
        self.function.code.len() - 1
    }

    /// Makes the jump at `index` go to the next instruction.
    fn land(&mut self, index: usize) {
        let here = self.function.code.len();
        if let Instruction::Jump { target } | Instruction::JumpUnless { target, .. } =
            &mut self.function.code[index]
        {
            *target = here;
        }
    }

    /// Takes the value in `register` to be that of `var`.
    fn bind(&mut self, var: Var, register: usize) {
        self.places.insert(var, Operand::Register(register));
        if self.enclosed.contains(&var) {
            self.emit(Instruction::Enclose { register });
        }
    }

    /// Where the variable is; for an enclosed one, where its location is.
    fn place(&mut self, var: Var) -> Operand {
        *self.places.entry(var).or_insert_with(|| {
            self.captured.push(var);
            Operand::Captured(self.captured.len())
        })
    }

    fn constant(&mut self, value: Value) -> Operand {
        self.template.push(value);
        Operand::Constant(self.template.len() - 1)
    }

    fn site(&mut self, site: Option<Site>) -> SiteId {
        site.map_or(SiteId::NONE, |site| self.instances.cx.add_site(site.into()))
    }

    /// The operand that stands for `expr`, if it takes no instruction.
    fn simple(&mut self, expr: &Expr) -> Option<Operand> {
        Some(match expr {
            Expr::Constant(Constant::Immediate(value)) => Operand::Immediate(*value),
            Expr::Constant(constant) => {
                let value = constant.to_value(&mut self.instances.cx);
                self.constant(value)
            }
            Expr::Primitive(primitive) => Operand::Immediate(primitive.procedure.value()),
            Expr::Reference(Variable::Global(label)) => self.instances.global(*label),
            Expr::Reference(Variable::Local(var)) if !self.enclosed.contains(var) => {
                self.place(*var)
            }
            _ => return None,
        })
    }

    /// An operand for `expr`, in register `top` if it needs one.
    fn operand(&mut self, expr: &Expr, top: usize) -> Operand {
        self.simple(expr).unwrap_or_else(|| {
            self.expression(expr, top, false);
            Operand::Register(top)
        })
    }

    fn operands<'e>(
        &mut self,
        exprs: impl Iterator<Item = &'e Expr> + Clone,
        mut top: usize,
    ) -> Vec<Operand> {
        // A global must be read before a later operand can assign it.
        let can_assign = |expr: &Expr| {
            matches!(expr, Expr::Assign(..) | Expr::If(..) | Expr::Block(..) | Expr::Call(..))
        };
        let last_effect = exprs
            .clone()
            .enumerate()
            .filter(|(_, expr)| can_assign(expr))
            .last()
            .map_or(0, |it| it.0);
        let operand = |(index, expr): (usize, &Expr)| {
            let is_early_global =
                index < last_effect && matches!(expr, Expr::Reference(Variable::Global(_)));
            if !is_early_global && let Some(operand) = self.simple(expr) {
                return operand;
            }
            self.expression(expr, top, false);
            top += 1;
            Operand::Register(top - 1)
        };
        exprs.enumerate().map(operand).collect()
    }

    /// Leaves the value of `expr` in register `to`, the first free one, or returns it if `is_tail`.
    fn expression(&mut self, expr: &Expr, to: usize, is_tail: bool) {
        self.function.registers = self.function.registers.max(to + 1);
        let result = match expr {
            Expr::If(test, then, otherwise) => {
                return self.branch(test, then, otherwise, to, is_tail);
            }
            Expr::Block(statements, result) => {
                let top =
                    statements.iter().fold(to, |top, statement| self.statement(statement, top));
                self.expression(result, top, is_tail);
                if is_tail {
                    return;
                }
                Operand::Register(top)
            }
            Expr::Call(callee, arguments, site) => {
                if !self.call(callee, arguments, *site, to, is_tail) {
                    return;
                }
                Operand::Register(to)
            }
            Expr::Assign(variable, value) => {
                let value = self.operand(value, to);
                let instruction = match *variable {
                    Variable::Local(var) => Instruction::Store { location: self.place(var), value },
                    Variable::Global(label) => {
                        Instruction::SetGlobal { global: self.instances.global(label), value }
                    }
                };
                self.emit(instruction);
                Operand::Immediate(Value::UNSPECIFIED)
            }
            Expr::Lambda(lambda) => {
                let mut inner = Compiler::new(self.instances, self.enclosed);
                lambda.clauses.iter().for_each(|it| inner.clause(&it.required, it.rest, &it.body));
                let (template, free) = inner.finish(lambda.name);
                let mut captured = vec![self.constant(template)];
                captured.extend(free.into_iter().map(|var| self.place(var)));
                self.emit(Instruction::Close { to, captured: captured.into() });
                Operand::Register(to)
            }
            Expr::Reference(Variable::Local(var)) if self.enclosed.contains(var) => {
                let location = self.place(*var);
                self.emit(Instruction::Load { to, location });
                Operand::Register(to)
            }
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) => self.operand(expr, to),
        };
        if is_tail {
            self.emit(Instruction::Return(result));
        } else if !matches!(result, Operand::Register(register) if register == to) {
            self.emit(Instruction::Move { to, from: result });
        }
    }

    fn branch(&mut self, test: &Expr, then: &Expr, otherwise: &Expr, to: usize, is_tail: bool) {
        let test = self.operand(test, to);
        let to_otherwise = self.emit(Instruction::JumpUnless { test, target: 0 });
        self.expression(then, to, is_tail);
        let to_end = (!is_tail).then(|| self.emit(Instruction::Jump { target: 0 }));
        self.land(to_otherwise);
        self.expression(otherwise, to, is_tail);
        to_end.into_iter().for_each(|jump| self.land(jump));
    }

    /// Gives the first register that is free after the statement.
    fn statement(&mut self, statement: &Statement, mut top: usize) -> usize {
        match statement {
            Statement::Run(expr) => self.expression(expr, top, false),
            Statement::Let(var, value) => {
                self.expression(value, top, false);
                self.bind(*var, top);
                top += 1;
            }
            Statement::Letrec(bindings) => {
                for (var, _) in bindings {
                    top = self.statement(&Statement::Let(*var, Expr::UNSPECIFIED), top);
                }
                for (var, value) in bindings {
                    let (value, location) = (self.operand(value, top), self.place(*var));
                    self.emit(Instruction::Store { location, value });
                }
            }
        }
        top
    }

    /// Gives whether the call comes back, with its result in `to`.
    fn call(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        site: Option<Site>,
        to: usize,
        is_tail: bool,
    ) -> bool {
        let site = self.site(site);
        if let Expr::Primitive(primitive) = callee
            && let Some(primitive) =
                primitive.for_count(arguments.len()).filter(|it| !it.effect.may_call())
        {
            let arguments = self.operands(arguments.iter(), to).into();
            self.emit(Instruction::Primitive { to, apply: primitive.apply, arguments, site });
            return true;
        }
        let mut operands = self.operands(std::iter::once(callee).chain(arguments), to);
        let (callee, arguments) = (operands.remove(0), operands.into());
        self.emit(if is_tail {
            Instruction::TailCall { callee, arguments, site }
        } else {
            Instruction::Call { to, callee, arguments, site }
        });
        !is_tail
    }
}
