//! From core to a tree of atoms and lists.

use cargo_scheme_runtime::machine::Cx;
use cargo_scheme_runtime::syntax::{Label, Name};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::names::{Names, Referent};
use crate::core::{Clause, Constant, Expr, Lambda, Prim, Statement, Var, Variable};

pub(crate) enum Tree {
    /// What has no parts that are code.
    Datum(Value),
    /// The dot before a rest parameter.
    Dot,
    /// An index into the bindings of [`Names`]. Its spelling is not known until all the tree is built.
    Name(usize),
    List(Shape, Vec<Tree>),
}

/// How a list is broken if it does not fit on a line.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// The operands stand under the first.
    Call,
    /// So many items stand on the first line, and the rest are indented by two.
    Body(usize),
    /// All the items stand under the first.
    Column,
}

/// Gives the datum that is to stand for something free, unless its name will do.
pub(crate) type Spell<'a> = &'a dyn Fn(&mut Cx, Free, Name) -> Option<Value>;

/// What code refers to without binding it.
#[derive(Clone, Copy)]
pub(crate) enum Free {
    Global(Label),
    Primitive(Prim),
}

pub(super) struct Builder<'a> {
    /// Holds the constants. It does not run meanwhile, so it is not collected.
    pub cx: &'a mut Cx,
    pub globals: FxHashMap<Label, Name>,
    /// The name of each unit, by the name of its instance.
    pub instances: FxHashMap<Value, Value>,
    /// For evaluated code, the vector of the objects that it quotes, and the variable that has it.
    pub objects: Option<(Var, Value)>,
    pub spell: Spell<'a>,
    pub names: Names,
}

impl Builder<'_> {
    fn builtin(&mut self, name: &'static str) -> Tree {
        self.names.refer(Referent::Builtin(name), Name::new(name))
    }

    fn variable(&mut self, variable: Variable) -> Tree {
        let name = match variable {
            Variable::Local(var) => var.name,
            Variable::Global(label) => {
                self.globals.get(&label).copied().unwrap_or_else(|| Name::new("global"))
            }
        };
        if let Variable::Global(label) = variable
            && let Some(stand_in) = (self.spell)(self.cx, Free::Global(label), name)
        {
            return Tree::Datum(stand_in);
        }
        self.names.refer(Referent::Variable(variable), name)
    }

    pub fn definition(&mut self, label: Label, value: &Expr) -> Tree {
        let name = Variable::Global(label);
        let items = vec![self.builtin("define"), self.variable(name), self.expr(value)];
        Tree::List(Shape::Body(2), items)
    }

    pub fn expr(&mut self, expr: &Expr) -> Tree {
        match expr {
            Expr::Constant(constant) => self.constant(constant),
            Expr::Primitive(primitive) => {
                let stand_in =
                    (self.spell)(self.cx, Free::Primitive(*primitive), Name::new(primitive.name));
                stand_in.map_or_else(|| self.builtin(primitive.name), Tree::Datum)
            }
            Expr::Reference(variable) => self.variable(*variable),
            Expr::Assign(variable, value) => {
                let items = vec![self.builtin("set!"), self.variable(*variable), self.expr(value)];
                Tree::List(Shape::Body(2), items)
            }
            Expr::If(test, then, otherwise) => {
                let mut items = vec![self.builtin("if"), self.expr(test), self.expr(then)];
                items.extend((!is_unspecified(otherwise)).then(|| self.expr(otherwise)));
                Tree::List(Shape::Call, items)
            }
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Block(..) => match <[Tree; 1]>::try_from(self.body(expr)) {
                Ok([only]) => only,
                Err(mut items) => {
                    items.insert(0, self.builtin("begin"));
                    Tree::List(Shape::Body(1), items)
                }
            },
            Expr::Call(callee, arguments, _) => {
                if let Some(object) = self.live_object(arguments) {
                    return self.quotation(object);
                }
                let names_instances = callee.takes_instances();
                let items = std::iter::once(&**callee).chain(arguments).map(|it| match it {
                    Expr::Constant(Constant::Immediate(name)) if names_instances => {
                        self.quotation(self.instances.get(name).copied().unwrap_or(*name))
                    }
                    _ => self.expr(it),
                });
                Tree::List(Shape::Call, items.collect())
            }
        }
    }

    /// The object that a call with these `arguments` fetches, if it is one that evaluated code quotes.
    fn live_object(&self, arguments: &[Expr]) -> Option<Value> {
        let (var, objects) = self.objects?;
        let [vector, Expr::Constant(Constant::Immediate(index))] = arguments else { return None };
        vector.variable().filter(|it| *it == Variable::Local(var))?;
        objects.as_vector()?.get(index.as_fixnum()? as usize)
    }

    fn constant(&mut self, constant: &Constant) -> Tree {
        match constant {
            Constant::Syntax(syntax) => Tree::List(
                Shape::Call,
                vec![self.builtin("syntax"), Tree::Datum(syntax.to_datum(self.cx))],
            ),
            Constant::Immediate(Value::UNSPECIFIED) => {
                let no = || Tree::Datum(Value::FALSE);
                Tree::List(Shape::Call, vec![self.builtin("if"), no(), no()])
            }
            _ => {
                let datum = constant.to_value(self.cx);
                self.quotation(datum)
            }
        }
    }

    fn quotation(&mut self, datum: Value) -> Tree {
        if datum.as_symbol().is_some() || datum.as_pair().is_some() || datum == Value::NULL {
            return Tree::List(Shape::Call, vec![self.builtin("quote"), Tree::Datum(datum)]);
        }
        Tree::Datum(datum)
    }

    fn lambda(&mut self, lambda: &Lambda) -> Tree {
        if let [clause] = &lambda.clauses[..] {
            let mut items = vec![self.builtin("lambda")];
            items.extend(self.clause(clause));
            return Tree::List(Shape::Body(2), items);
        }
        let mut items = vec![self.builtin("case-lambda")];
        items.extend(lambda.clauses.iter().map(|it| Tree::List(Shape::Column, self.clause(it))));
        Tree::List(Shape::Body(1), items)
    }

    /// The formals, then the body.
    fn clause(&mut self, clause: &Clause) -> Vec<Tree> {
        let depth = self.names.scope.len();
        self.names.bind(clause.parameters());
        let mut formals: Vec<_> = clause.parameters().map(|var| self.local(var)).collect();
        let mut items = match clause.rest {
            Some(_) if clause.required.is_empty() => formals,
            Some(_) => {
                formals.insert(clause.required.len(), Tree::Dot);
                vec![Tree::List(Shape::Column, formals)]
            }
            None => vec![Tree::List(Shape::Column, formals)],
        };
        items.extend(self.body(&clause.body));
        self.names.leave(depth);
        items
    }

    fn local(&mut self, var: Var) -> Tree {
        self.variable(Variable::Local(var))
    }

    /// An expression as the forms of a body, where a sequence needs no `begin`.
    fn body(&mut self, expr: &Expr) -> Vec<Tree> {
        match expr {
            Expr::Block(statements, result) => self.sequence(statements, result),
            _ => vec![self.expr(expr)],
        }
    }

    fn sequence(&mut self, mut statements: &[Statement], result: &Expr) -> Vec<Tree> {
        let mut forms = Vec::new();
        while let [Statement::Run(effect), rest @ ..] = statements {
            forms.push(self.expr(effect));
            statements = rest;
        }
        let depth = self.names.scope.len();
        let mut bindings = Vec::new();
        let keyword;
        match statements {
            [] => {
                forms.extend(self.body(result));
                return forms;
            }
            [Statement::Letrec(group), rest @ ..] => {
                keyword = self.builtin("letrec*");
                self.names.bind(group.iter().map(|(var, _)| *var));
                for (var, value) in group {
                    bindings
                        .push(Tree::List(Shape::Call, vec![self.local(*var), self.expr(value)]));
                }
                statements = rest;
            }
            _ => {
                keyword = self.builtin("let*");
                while let [Statement::Let(var, value), rest @ ..] = statements {
                    let value = self.expr(value);
                    self.names.bind([*var]);
                    bindings.push(Tree::List(Shape::Call, vec![self.local(*var), value]));
                    statements = rest;
                }
            }
        }
        let mut items = vec![keyword, Tree::List(Shape::Column, bindings)];
        items.extend(self.sequence(statements, result));
        self.names.leave(depth);
        forms.push(Tree::List(Shape::Body(2), items));
        forms
    }
}

fn is_unspecified(expr: &Expr) -> bool {
    matches!(expr, Expr::Constant(Constant::Immediate(value)) if *value == Value::UNSPECIFIED)
}
