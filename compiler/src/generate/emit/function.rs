//! The text of one function.

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::expression::with_cx;
use super::listing::{Line, Listing, Waits};
use super::names::{Namespace, snake_case};
use crate::generate::ir::{Atom, Block, Exit, Function, Kind, Label, Loop, Operation, Step};
use crate::generate::mode::Mode;

pub(super) struct FunctionEmitter<'e, 'a> {
    pub emitter: &'e mut Emitter<'a>,
    pub function: &'a Function,
    /// The expressions that wait for the one place that uses them.
    pub forwarded: FxHashMap<Var, String>,
    used: FxHashSet<Var>,
    names: FxHashMap<Var, String>,
    namespace: Namespace,
    temporaries: usize,
    /// The loops that have been entered.
    loops: FxHashMap<Label, &'a Loop>,
    listing: Listing,
    depth: usize,
    /// What the next line is in: the function, and the loops from the outermost.
    index: usize,
    open_loops: Vec<Label>,
}

impl Emitter<'_> {
    pub(super) fn function(&mut self, index: usize) -> Listing {
        let function = &self.module.functions[index];
        let attribute = match function {
            _ if self.plan.mode == Mode::Quick => "",
            _ if function.is_cold() && !function.code.is_direct => "#[cold]\n",
            _ if function.is_cold() => "#[inline(never)]\n",
            _ if function.stays_apart => "#[inline(never)]\n",
            _ => "",
        };
        let visibility = self.visibility(index, self.plan.names.functions.len());
        let heading = format!("{visibility}fn {}", self.names.functions[index]);
        let (forwarded, mut used, names, namespace, loops, open_loops) =
            <(_, FxHashSet<_>, _, _, _, _)>::default();
        function.code.for_each_use(|var| _ = used.insert(var));
        FunctionEmitter {
            emitter: self,
            function,
            forwarded,
            used,
            names,
            namespace,
            loops,
            listing: attribute.to_owned().into(),
            index,
            open_loops,
            temporaries: 0,
            depth: 0,
        }
        .definition(heading)
    }
}

/// Nothing, the one item, or a tuple, after a space.
fn tuple(items: Vec<String>) -> String {
    match &items[..] {
        [] => String::new(),
        [only] => format!(" {only}"),
        _ => format!(" ({})", items.join(", ")),
    }
}

impl<'a> FunctionEmitter<'_, 'a> {
    fn definition(mut self, heading: String) -> Listing {
        let Function { kind, code, prefix, .. } = self.function;
        let changing = code.changing();
        let mut parameters =
            Vec::from_iter(self.function.parameters().map(|it| self.pattern(it, &changing)));
        let saved = (*kind == Kind::Resume).then(|| parameters.split_off(1));
        let mut signature = String::from_iter(parameters.iter().map(|it| format!(", {it}: Value")));
        signature.extend(saved.map(|it| format!(", &[{}]: &[Value; {}]", it.join(", "), it.len())));
        self.nested(format!("{heading}(cx: &mut Cx{signature}) -> Outcome"), "", |this| {
            let Some(site) = *prefix else { return this.code(code) };
            this.line("let mut prefix = Prefix::EMPTY;");
            this.nested("let outcome = 'built:".into(), ";", |this| this.code(code));
            let site = this.emitter.site(site);
            this.line(&format!("finish(prefix, cx, {site}, outcome)"));
        });
        let text = &mut self.listing.text;
        let mut words =
            text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|&it| it == "cx");
        if words.nth(1).is_none() {
            *text = text.replacen("(cx:", "(_:", 1);
        }
        self.listing
    }

    pub fn name(&mut self, var: Var) -> String {
        let functions = &self.emitter.names.function_space;
        let claim = || {
            let mut wanted = snake_case(var.name.as_str());
            if wanted == "t" {
                self.temporaries += 1;
                wanted += &self.temporaries.to_string();
            }
            self.namespace.claim_unless(&wanted, |it| functions.has(it))
        };
        self.names.entry(var).or_insert_with(claim).clone()
    }

    fn pattern(&mut self, var: Var, changing: &FxHashSet<Var>) -> String {
        match (changing.contains(&var), self.used.contains(&var)) {
            (true, _) => format!("mut {}", self.name(var)),
            (_, true) => self.name(var),
            _ => "_".into(),
        }
    }

    fn line(&mut self, text: &str) {
        self.line_with_exit(text, None);
    }

    fn line_with_exit(&mut self, text: &str, exit: Option<&Exit>) {
        let text = format!("{:indent$}{text}", "", indent = 4 * self.depth);
        let waits = match exit {
            _ if self.function.prefix.is_some() => Waits::ForAll,
            Some(Exit::TailCall(_)) => Waits::ForNone,
            Some(Exit::Then(..)) => Waits::ExceptAt(text.find(" then(").map_or(0, |at| at + 2)),
            _ => Waits::ForAll,
        };
        let (loops, site) = (self.open_loops.clone(), self.emitter.current_site.take());
        self.listing.push_line(&text, Line { function: self.index, loops, site, waits });
    }

    fn nested(&mut self, heading: String, end: &str, body: impl FnOnce(&mut Self)) {
        self.line(&format!("{heading} {{"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line(&format!("}}{end}"));
    }

    /// The same for a block, on one line if that has only an exit.
    fn inner(&mut self, heading: String, end: &str, block: &'a Block) {
        let is_silent = |it: &Step| matches!(it, Step::Do { result, .. } if self.function.forwarded.contains(result));
        if !block.steps.iter().all(is_silent) || matches!(block.exit, Exit::Loop(..)) {
            return self.nested(heading, end, |this| this.block(block));
        }
        block.steps.iter().for_each(|step| self.step(step));
        // Any other heading may have a call of its own.
        let (exit, is_test) = (self.exit(&block.exit, false), end.is_empty());
        self.line_with_exit(
            &format!("{heading} {{ {exit} }}{end}"),
            Some(&block.exit).filter(|_| is_test),
        );
    }

    /// The body, in a `loop` if it jumps back.
    fn code(&mut self, code: &'a Loop) {
        self.open_loops.push(code.label);
        if code.body.jumps_to(code.label) {
            self.loops.insert(code.label, code);
            let heading = format!("'{}: loop", self.name(code.label));
            self.nested(heading, "", |this| this.block(&code.body));
        } else {
            self.block(&code.body);
        }
        self.open_loops.pop();
    }

    fn block(&mut self, block: &'a Block) {
        block.steps.iter().for_each(|step| self.step(step));
        let Exit::Loop(code, arguments) = &block.exit else {
            let exit = self.exit(&block.exit, self.depth == 1);
            return self.line_with_exit(&exit, Some(&block.exit));
        };
        let changing = code.changing();
        for (&parameter, &argument) in code.parameters.iter().zip(arguments) {
            let binding =
                format!("let {} = {};", self.pattern(parameter, &changing), self.atom(argument));
            self.line(&binding);
        }
        self.code(code);
    }

    fn step(&mut self, step: &'a Step) {
        match step {
            Step::Do { result, operation, operands, otherwise } => {
                self.perform(*result, *operation, operands, otherwise.as_deref())
            }
            Step::Branch { test, then } => {
                let heading = format!("if {}", self.test(test));
                self.inner(heading, "", then);
            }
            Step::Join { label, parameters, body } => {
                let patterns = tuple(parameters.iter().map(|&it| self.name(it)).collect());
                let (binding, end) = if parameters.is_empty() {
                    (patterns, "")
                } else {
                    (format!("let{patterns} = "), ";")
                };
                let heading = format!("{binding}'{}:", self.name(*label));
                self.nested(heading, end, |this| this.block(body));
            }
            _ => unreachable!("the passes have removed all other steps"),
        }
    }

    fn perform(
        &mut self,
        result: Var,
        operation: Operation,
        operands: &[Atom],
        otherwise: Option<&'a Block>,
    ) {
        let value = self.operation(operation, operands);
        if self.function.forwarded.contains(&result) {
            self.forwarded.insert(result, value);
            return;
        }
        let pattern = self.pattern(result, &FxHashSet::default());
        let text = match (operation, otherwise) {
            (Operation::Shortcut(..), Some(block)) => {
                return self.inner(format!("let Done({pattern}) = {value} else"), ";", block);
            }
            (_, Some(block)) => {
                return self.inner(format!("let Some({pattern}) = {value} else"), ";", block);
            }
            (Operation::Primitive(_, _, site) | Operation::Call(_, site), _)
                if operation.is_partial() =>
            {
                let site = self.emitter.site(site);
                format!(
                    "let Some({pattern}) = {value} else {{ {} fail(cx, {site}) }};",
                    self.leave()
                )
            }
            _ if pattern == "_" => value + ";",
            _ => format!("let {pattern} = {value};"),
        };
        self.line(&text);
    }

    /// What comes before the outcome of the function.
    fn leave(&self) -> &'static str {
        if self.function.prefix.is_some() { "break 'built" } else { "return" }
    }

    /// `is_last` if the function ends with it.
    fn exit(&mut self, exit: &Exit, is_last: bool) -> String {
        let outcome = match exit {
            Exit::Jump(label, arguments) => return self.jump(*label, arguments),
            Exit::Return(atom) => format!("Some({})", self.atom(*atom)),
            Exit::TailCall(call) => {
                let operands = self.atoms(&call.operands);
                self.call(call.callee, operands, call.site)
            }
            Exit::Raise(primitive, operands, site) => {
                let (function, operands) = self.emitter.failures.function_for(*primitive, operands);
                let site = self.emitter.site(*site).to_string();
                with_cx(&function, [site].into_iter().chain(self.atoms(&operands)))
            }
            Exit::Unwind(frame) => format!("save({})", self.frame(frame)),
            Exit::Then(call, frame) => {
                let operands = self.atoms(&call.operands);
                format!("then({}, {})", self.call(call.callee, operands, None), self.frame(frame))
            }
            Exit::Suspend(function, operands) => {
                let name = self.emitter.names.functions[*function].clone();
                with_cx(
                    &format!("suspend{}", operands.len()),
                    [name].into_iter().chain(self.atoms(operands)),
                )
            }
            Exit::Loop(..) => unreachable!("a loop is no expression"),
        };
        if is_last { outcome } else { format!("{} {outcome}", self.leave()) }
    }

    fn jump(&mut self, label: Label, arguments: &[Atom]) -> String {
        let name = self.name(label);
        let Some(&code) = self.loops.get(&label) else {
            return format!("break '{name}{}", tuple(self.atoms(arguments)));
        };
        let (targets, values): (Vec<_>, Vec<_>) =
            code.changes(arguments).map(|(it, value)| (self.name(it), self.atom(value))).unzip();
        if targets.is_empty() {
            return format!("continue '{name}");
        }
        format!("{} ={}; continue '{name}", tuple(targets).trim_start(), tuple(values))
    }
}
