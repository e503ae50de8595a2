//! Core as Scheme text, for people to read.
//!
//! A unit becomes a tree of atoms and lists, which is then laid out. A variable keeps its own name
//! unless that would hide something which its scope refers to; then it gets a suffix, as in `t.1`.

use cargo_scheme_runtime::io::printer::written;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{Label, Name};
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Clause, Constant, Expr, Lambda, Statement, Var, Variable};
use crate::load::Program;

const WIDTH: usize = 100;
/// The operands of a longer operator start on the next line.
const LONGEST_HEAD: usize = 12;
/// Indentation stops here, or the text of deep code would grow with the square of its depth.
const DEEPEST_INDENT: usize = 120;

/// The program's own unit. This must run in [`crate::with_deep_stack`].
pub fn program(program: &Program) -> String {
    let globals = program.units.iter().flat_map(|unit| unit.variables()).collect();
    let instances = program.units.iter().map(|it| (it.id.instance(), it.name.written())).collect();
    let mut builder =
        Builder { cx: Cx::new(Settings::default()), globals, instances, names: Names::default() };
    let form = |(label, value): &(Option<Label>, Expr)| match label {
        Some(label) => builder.definition(*label, value),
        None => builder.expr(value),
    };
    let forms: Vec<_> = program.main().code.body.iter().map(form).collect();

    let spellings = builder.names.spellings(&mut builder.cx);
    let mut page = Page { spellings, text: String::new(), column: 0 };
    let mut follows_tall_form = false;
    for (index, form) in forms.iter().enumerate() {
        let is_tall = page.room_after(form, WIDTH).is_none();
        if index > 0 && (is_tall || follows_tall_form) {
            page.new_line(0);
        }
        page.write(form, 0);
        page.new_line(0);
        follows_tall_form = is_tall;
    }
    page.text
}

enum Tree {
    Text(String),
    /// An index into [`Names::bindings`]. Its spelling is not known until all the tree is built.
    Name(usize),
    List(Shape, Vec<Tree>),
}

/// How a list is broken if it does not fit on a line.
#[derive(Clone, Copy)]
enum Shape {
    /// The operands stand under the first.
    Call,
    /// So many items stand on the first line, and the rest are indented by two.
    Body(usize),
    /// All the items stand under the first.
    Column,
}

/// What a name may refer to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Referent {
    Variable(Variable),
    /// A keyword or a primitive.
    Builtin(&'static str),
}

struct Binding {
    name: Name,
    /// It hides another of its name where that one is needed.
    needs_suffix: bool,
}

/// Finds the variables that cannot keep their names, by following scopes as the text will have them.
#[derive(Default)]
struct Names {
    bindings: Vec<Binding>,
    indices: FxHashMap<Referent, usize>,
    /// For each name, the local variables in scope that still bear it, innermost last.
    visible: FxHashMap<Name, Vec<usize>>,
    /// The first global or builtin to be given each name.
    outermost: FxHashMap<Name, usize>,
    /// The local variables in scope, innermost last.
    scope: Vec<usize>,
}

impl Names {
    fn index(&mut self, referent: Referent, name: Name) -> usize {
        *self.indices.entry(referent).or_insert_with(|| {
            self.bindings.push(Binding { name, needs_suffix: false });
            self.bindings.len() - 1
        })
    }

    /// Brings into scope variables that one form binds together, and so must tell apart.
    fn bind(&mut self, vars: impl IntoIterator<Item = Var>) {
        let mut seen = FxHashSet::default();
        for var in vars {
            let name = var.name.plain();
            let index = self.index(Referent::Variable(Variable::Local(var)), name);
            if seen.insert(name) {
                self.visible.entry(name).or_default().push(index);
                self.scope.push(index);
            } else {
                self.bindings[index].needs_suffix = true;
            }
        }
    }

    /// Ends the scope of all but the first `depth` variables.
    fn leave(&mut self, depth: usize) {
        for index in self.scope.drain(depth..).rev() {
            self.visible.entry(self.bindings[index].name).or_default().pop_if(|it| *it == index);
        }
    }

    fn refer(&mut self, referent: Referent, name: Name) -> Tree {
        let name = name.plain();
        let index = self.index(referent, name);
        if !matches!(referent, Referent::Variable(Variable::Local(_))) {
            let holder = self.outermost.entry(name).or_insert(index);
            if *holder != index {
                // A builtin has no definition to show a suffix in, so it takes the name over.
                let is_builtin = matches!(referent, Referent::Builtin(_));
                let loser = if is_builtin { std::mem::replace(holder, index) } else { index };
                self.bindings[loser].needs_suffix = true;
            }
        }
        if !self.bindings[index].needs_suffix {
            let visible = self.visible.entry(name).or_default();
            while let Some(hider) = visible.pop_if(|it| *it != index) {
                self.bindings[hider].needs_suffix = true;
            }
        }
        Tree::Name(index)
    }

    fn spellings(&self, cx: &mut Cx) -> Vec<String> {
        let taken: FxHashSet<_> = self.bindings.iter().map(|binding| binding.name).collect();
        let mut last_suffix: FxHashMap<Name, usize> = FxHashMap::default();
        let spell = |binding: &Binding| {
            let mut name = binding.name;
            while binding.needs_suffix && taken.contains(&name) {
                let suffix = last_suffix.entry(binding.name).or_default();
                *suffix += 1;
                name = Name::new(&format!("{}.{suffix}", binding.name));
            }
            let symbol = Constant::Symbol(name).to_value(cx);
            written(symbol)
        };
        self.bindings.iter().map(spell).collect()
    }
}

struct Builder {
    /// Holds constants while they are printed. It never runs, so it is never collected.
    cx: Cx,
    globals: FxHashMap<Label, Name>,
    /// How each unit is written, by the name of its instance.
    instances: FxHashMap<Value, String>,
    names: Names,
}

impl Builder {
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
        self.names.refer(Referent::Variable(variable), name)
    }

    fn definition(&mut self, label: Label, value: &Expr) -> Tree {
        let name = Variable::Global(label);
        let items = vec![self.builtin("define"), self.variable(name), self.expr(value)];
        Tree::List(Shape::Body(2), items)
    }

    fn expr(&mut self, expr: &Expr) -> Tree {
        match expr {
            Expr::Constant(constant) => self.constant(constant),
            Expr::Primitive(primitive) => self.builtin(primitive.name),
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
                let names_instances = callee.takes_instances();
                let items = std::iter::once(&**callee).chain(arguments).map(|it| match it {
                    Expr::Constant(Constant::Immediate(name)) if names_instances => {
                        Tree::Text(format!("'{}", self.instances.get(name).map_or("?", |it| it)))
                    }
                    _ => self.expr(it),
                });
                Tree::List(Shape::Call, items.collect())
            }
        }
    }

    fn constant(&mut self, constant: &Constant) -> Tree {
        let (keyword, datum) = match constant {
            Constant::Syntax(syntax) => (Some("syntax"), syntax.to_datum(&mut self.cx)),
            Constant::Immediate(value) if *value == Value::UNSPECIFIED => {
                let no = || Tree::Text("#f".into());
                return Tree::List(Shape::Call, vec![self.builtin("if"), no(), no()]);
            }
            _ => {
                let datum = constant.to_value(&mut self.cx);
                let is_code = datum.as_symbol().is_some() || datum.as_pair().is_some();
                ((is_code || datum == Value::NULL).then_some("quote"), datum)
            }
        };
        let text = Tree::Text(written(datum));
        match keyword {
            Some(keyword) => Tree::List(Shape::Call, vec![self.builtin(keyword), text]),
            None => text,
        }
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
                formals.insert(clause.required.len(), Tree::Text(".".into()));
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

struct Page {
    spellings: Vec<String>,
    text: String,
    column: usize,
}

impl Page {
    /// What is left of `room` after the tree on one line, if it fits. It looks no further than that.
    fn room_after(&self, tree: &Tree, room: usize) -> Option<usize> {
        let after = |text: &str| room.checked_sub(text.chars().take(room + 1).count());
        match tree {
            Tree::Text(text) => after(text),
            Tree::Name(index) => after(&self.spellings[*index]),
            Tree::List(_, items) => {
                let room = room.checked_sub(items.len().max(1) + 1)?;
                items.iter().try_fold(room, |room, item| self.room_after(item, room))
            }
        }
    }

    /// `closers` is the number of parentheses that will follow the tree on its last line.
    fn write(&mut self, tree: &Tree, closers: usize) {
        let (shape, items) = match tree {
            Tree::Text(text) => return self.put(text),
            Tree::Name(index) => return self.put(&self.spellings[*index].clone()),
            Tree::List(shape, items) => (*shape, items),
        };
        let start = self.column;
        // Far to the right there is always some room, or each atom would get a line of its own.
        let room = WIDTH.saturating_sub(start + closers).max(WIDTH / 3);
        let (on_first_line, indent) = match shape {
            _ if self.room_after(tree, room).is_some() => (items.len(), start),
            Shape::Body(count) => (count, start + 2),
            Shape::Column => (1, start + 1),
            Shape::Call if start > WIDTH => (1, start + 1),
            Shape::Call => match items.first().and_then(|head| self.room_after(head, LONGEST_HEAD))
            {
                Some(spare) => (2, start + 2 + LONGEST_HEAD - spare),
                None => (1, start + 1),
            },
        };
        self.put("(");
        for (index, item) in items.iter().enumerate() {
            if index >= on_first_line {
                self.new_line(indent.min(DEEPEST_INDENT));
            } else if index > 0 {
                self.put(" ");
            }
            self.write(item, if index + 1 == items.len() { closers + 1 } else { 0 });
        }
        self.put(")");
    }

    fn put(&mut self, text: &str) {
        self.text += text;
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }
}
