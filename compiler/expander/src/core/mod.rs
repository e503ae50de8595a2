//! The core language: what is left when macros and modules have been expanded away.
//!
//! Each variable is bound once and has a number of its own, so scopes may be widened freely. Operands
//! are evaluated from left to right. No dialect is known from here on.

pub(crate) mod definedness;
pub mod parallel;
mod primitive;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use cargo_scheme_runtime::machine::{self, Cx};
use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Atom, Label, Name, Span, Syntax};
use cargo_scheme_runtime::value::{IntoValue, Value};

pub use primitive::Prim;

/// A local variable. Its number is unique within its unit; the name is for people.
#[derive(Clone, Copy, Debug)]
pub struct Var {
    pub id: u32,
    pub name: Name,
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl Ord for Var {
    fn cmp(&self, other: &Var) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Var) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Variable {
    Local(Var),
    /// Defined at the top level of this unit or another.
    Global(Label),
}

#[derive(Clone)]
pub enum Constant {
    Immediate(Value),
    Symbol(Name),
    /// In the runtime's encoding. Two constants are the same object if they share the `Rc`.
    Datum(Rc<[u8]>),
    Syntax(Syntax),
}

/// Where a call stands in the user's source. The standard libraries have no sites.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Site {
    pub span: Span,
    pub procedure: Option<Name>,
}

#[derive(Clone)]
pub enum Expr {
    Constant(Constant),
    Primitive(Prim),
    /// Never evaluated before the variable's definition: `definedness` has put in the checks.
    Reference(Variable),
    Assign(Variable, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Lambda(Box<Lambda>),
    /// Each statement's variables are in scope in all that follows it.
    Block(Vec<Statement>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>, Option<Site>),
}

#[derive(Clone)]
pub enum Statement {
    Run(Expr),
    Let(Var, Expr),
    /// `letrec*`: all are in scope in each, and they are evaluated in order.
    Letrec(Vec<(Var, Expr)>),
}

/// A `case-lambda`; most have one clause.
#[derive(Clone)]
pub struct Lambda {
    pub name: Option<Name>,
    pub span: Option<Span>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct Clause {
    pub required: Vec<Var>,
    pub rest: Option<Var>,
    pub body: Expr,
}

/// A form of a unit's body: a definition, or an expression.
pub type TopLevel = (Option<Label>, Expr);

wire!(struct Var { id, name });
wire!(struct Site { span, procedure });
wire!(struct Lambda { name, span, clauses });
wire!(struct Clause { required, rest, body });
wire!(enum Variable { 0 Local(var), 1 Global(label) });
wire!(enum Constant { 0 Immediate(value), 1 Symbol(name), 2 Datum(bytes), 3 Syntax(syntax) });
wire!(enum Statement { 0 Run(expr), 1 Let(var, value), 2 Letrec(bindings) });
wire!(enum Expr {
    0 Constant(constant), 1 Primitive(primitive), 2 Reference(variable), 3 Assign(variable, value),
    4 If(test, then, otherwise), 5 Lambda(lambda), 6 Block(statements, result),
    7 Call(callee, arguments, site)
});

impl Constant {
    /// Gives the part of `datum` that has no written form, if there is one.
    pub fn of(datum: Value) -> Result<Constant, Value> {
        if let Some(symbol) = datum.as_symbol() {
            return Ok(Constant::Symbol(Name::new(symbol.name())));
        }
        Ok(match Atom::of(datum)? {
            Atom::Immediate(value) => Constant::Immediate(value),
            Atom::Encoded(bytes) => Constant::Datum(bytes),
        })
    }

    pub fn to_value(&self, cx: &mut Cx) -> Value {
        match self {
            Constant::Immediate(value) => *value,
            Constant::Symbol(name) => name.to_symbol(cx),
            Constant::Datum(bytes) => Atom::Encoded(Rc::clone(bytes)).to_value(cx),
            Constant::Syntax(syntax) => syntax.clone().into_value(cx),
        }
    }
}

impl From<Site> for machine::Site {
    fn from(site: Site) -> machine::Site {
        let procedure = site.procedure.map(|name| name.to_string());
        machine::Site { position: site.span.to_string(), procedure }
    }
}

impl Clause {
    pub fn accepts(&self, count: usize) -> bool {
        count == self.required.len() || (count > self.required.len() && self.rest.is_some())
    }

    pub fn parameters(&self) -> impl Iterator<Item = Var> {
        self.required.iter().copied().chain(self.rest)
    }
}

/// Defines `for_each_child` and its twin for `&mut`.
macro_rules! children {
    ($name:ident $($mutability:tt)?) => {
        /// Visits each expression directly inside this one, in order.
        pub fn $name<'a>(&'a $($mutability)? self, mut visit: impl FnMut(&'a $($mutability)? Expr)) {
            match self {
                Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) => {}
                Expr::Assign(_, value) => visit(value),
                Expr::If(test, then, otherwise) => [test, then, otherwise].into_iter().for_each(|part| visit(part)),
                Expr::Lambda(lambda) => {
                    for Clause { body, .. } in &$($mutability)? lambda.clauses {
                        visit(body);
                    }
                }
                Expr::Block(statements, result) => {
                    for statement in statements {
                        match statement {
                            Statement::Run(value) | Statement::Let(_, value) => visit(value),
                            Statement::Letrec(bindings) => {
                                for (_, value) in bindings {
                                    visit(value);
                                }
                            }
                        }
                    }
                    visit(result);
                }
                Expr::Call(callee, arguments, _) => {
                    visit(callee);
                    for argument in arguments {
                        visit(argument);
                    }
                }
            }
        }
    };
}

impl Expr {
    pub const FALSE: Expr = Expr::immediate(Value::FALSE);
    pub const TRUE: Expr = Expr::immediate(Value::TRUE);
    pub const NULL: Expr = Expr::immediate(Value::NULL);
    pub const UNSPECIFIED: Expr = Expr::immediate(Value::UNSPECIFIED);

    pub const fn immediate(value: Value) -> Expr {
        Expr::Constant(Constant::Immediate(value))
    }

    pub fn index(index: usize) -> Expr {
        Expr::immediate(Value::fixnum(index as i64))
    }

    pub fn symbol(name: Name) -> Expr {
        Expr::Constant(Constant::Symbol(name))
    }

    pub fn local(var: Var) -> Expr {
        Expr::Reference(Variable::Local(var))
    }

    pub fn branch(test: Expr, then: Expr, otherwise: Expr) -> Expr {
        Expr::If(Box::new(test), Box::new(then), Box::new(otherwise))
    }

    pub fn lambda(name: Option<Name>, required: Vec<Var>, rest: Option<Var>, body: Expr) -> Expr {
        let clauses = vec![Clause { required, rest, body }];
        Expr::Lambda(Box::new(Lambda { name, span: None, clauses }))
    }

    /// The same `lambda`, known to be written at `span`.
    pub fn written_at(mut self, span: Option<Span>) -> Expr {
        if let Expr::Lambda(lambda) = &mut self {
            lambda.span = span;
        }
        self
    }

    /// A block, unless there are no statements. One directly inside another merges with it.
    pub fn block(mut statements: Vec<Statement>, result: Expr) -> Expr {
        match result {
            result if statements.is_empty() => result,
            Expr::Block(more, result) => {
                statements.extend(more);
                Expr::Block(statements, result)
            }
            result => Expr::Block(statements, Box::new(result)),
        }
    }

    /// The forms of a top level as one expression, with each definition an assignment.
    pub fn of_top_level(forms: &[TopLevel]) -> Expr {
        let statement = |(label, value): &TopLevel| {
            Statement::Run(match label {
                Some(label) => Expr::Assign(Variable::Global(*label), Box::new(value.clone())),
                None => value.clone(),
            })
        };
        Expr::block(forms.iter().map(statement).collect(), Expr::UNSPECIFIED)
    }

    pub fn call(callee: Expr, arguments: Vec<Expr>, site: Option<Site>) -> Expr {
        Expr::Call(Box::new(callee), arguments, site)
    }

    /// A call of the primitive with this name, which must exist.
    pub fn primitive(name: &str, arguments: Vec<Expr>, site: Option<Site>) -> Expr {
        Expr::call(Expr::Primitive(Prim::builtin(name)), arguments, site)
    }

    children!(for_each_child);
    children!(for_each_child_mut mut);

    /// Visits this expression and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Whether evaluating it could call a procedure, and so capture a continuation or return twice.
    pub fn may_call(&self) -> bool {
        let mut found = match self {
            Expr::Lambda(_) => return false,
            Expr::Call(callee, ..) => {
                !matches!(**callee, Expr::Primitive(it) if !it.effect.may_call())
            }
            _ => false,
        };
        self.for_each_child(|child| found = found || child.may_call());
        found
    }

    /// Whether it is a constant that is `eq?` to all that is `equal?` to it.
    pub fn is_unique_constant(&self) -> bool {
        match self {
            Expr::Constant(Constant::Immediate(value)) => !value.is_nan(),
            other => matches!(other, Expr::Constant(Constant::Symbol(_))),
        }
    }

    /// Whether it is a primitive whose operands are the names of module instances.
    pub(crate) fn takes_instances(&self) -> bool {
        matches!(self, Expr::Primitive(it) if matches!(it.name, "%invoke" | "%redeclare"))
    }

    /// Changes the name of each instance that this code runs or replaces.
    pub fn rename_instances(&mut self, rename: &dyn Fn(Value) -> Value) {
        if let Expr::Call(callee, arguments, _) = self
            && callee.takes_instances()
        {
            for argument in arguments {
                if let Expr::Constant(Constant::Immediate(name)) = argument {
                    *name = rename(*name);
                }
            }
        }
        self.for_each_child_mut(|child| child.rename_instances(rename));
    }

    /// What this expression gives, if all that it does besides is check that that is defined.
    pub fn checked_operand(&self) -> Option<&Expr> {
        let Expr::Call(callee, arguments, _) = self else { return None };
        let is_check =
            matches!(**callee, Expr::Primitive(it) if matches!(it.name, "%bound" | "%defined"));
        arguments.first().filter(|_| is_check)
    }

    /// The variable that this expression itself reads or assigns.
    pub fn variable(&self) -> Option<Variable> {
        match self {
            Expr::Reference(variable) | Expr::Assign(variable, _) => Some(*variable),
            _ => None,
        }
    }

    /// Visits each variable that is read or assigned anywhere in this expression.
    pub fn for_each_variable(&self, mut visit: impl FnMut(Variable)) {
        self.walk(&mut |expr| expr.variable().into_iter().for_each(&mut visit));
    }

    /// Moves the expression out, and leaves a constant.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::UNSPECIFIED)
    }
}
