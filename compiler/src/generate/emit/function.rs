//! One lowered function, as Rust functions.
//!
//! The *direct* form is the function as one would write it, with fast paths inlined. The *split*
//! form ends at the first call on each path, and hands the rest to a *piece*: a function of what is
//! live there. The pieces are what heap frames resume, and where the direct form goes when an attempt
//! declines; all of them together are one more copy of its code. The split form is complete by itself,
//! and it is all that a quick build and a module's top level get.
//!
//! A loop's piece is in direct form in an optimised build, so that a loop which has been suspended
//! goes on at full speed.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::primitives::Returns;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;
use syn::Lifetime;

use super::Emitter;
use super::code::{Code, definition, tuple};
use super::comments::origin;
use super::names::{Namespace, ident, snake_case};
use crate::generate::lower::ir::{
    Atom, Block, Exit, Function, Label, Loop, Operation, REGISTER_ARGUMENTS, Step,
};
use crate::generate::lower::liveness::Liveness;
use crate::generate::mode::Mode;

/// Each loop inlined in another is one more copy of its body.
const DEEPEST_INLINE_LOOP: usize = 4;
/// Past this many, a block for the attempts of one restart point would only indent the code further.
const DEEPEST_FAST_BLOCK: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Direct,
    Split,
}

/// Where a piece starts.
#[derive(Clone, Copy)]
enum Start<'a> {
    /// At this step of a block, after a call.
    Resume(&'a Block, usize),
    /// The same, after a join or a cut.
    Label(&'a Block, usize),
    Loop(&'a Loop),
}

pub(super) struct FunctionEmitter<'e, 'a> {
    pub emitter: &'e mut Emitter<'a>,
    /// That of the Rust function being written.
    pub form: Form,
    function: &'a Function,
    own_name: Ident,
    liveness: Liveness,
    /// Where the piece for each label or call would start.
    starts: FxHashMap<Var, Start<'a>>,
    pieces: FxHashMap<Var, Ident>,
    pending: Vec<Var>,
    names: FxHashMap<Var, Ident>,
    namespace: Namespace,
    /// The labels that `break` or `continue` can reach from here, each with the parameters that
    /// have been passed to it if it has been reached.
    in_scope: Vec<(Label, Option<Vec<Var>>)>,
    /// The restart points whose attempts decline by leaving a block, each with its label once used.
    fast_blocks: Vec<(Var, Option<Lifetime>)>,
}

pub(super) fn emit(emitter: &mut Emitter, index: usize) -> TokenStream {
    let module = emitter.module;
    let function = &module.functions[index];
    let visibility = emitter.visibility(index, emitter.plan.names.functions.len());
    let own_name = ident(&emitter.names.functions[index]);
    let (starts, pieces, pending, names, namespace, in_scope, fast_blocks) = Default::default();
    let (form, liveness) = (Form::Split, Liveness::of(function));
    let mut this = FunctionEmitter {
        emitter,
        form,
        function,
        own_name,
        liveness,
        starts,
        pieces,
        pending,
        names,
        namespace,
        in_scope,
        fast_blocks,
    };
    this.find_starts(&function.code.body);
    this.pieces.insert(function.code.label, this.own_name.clone());

    let doc = origin(function);
    let entry = this.loop_function(&function.code);
    let mut items = quote!(#[doc = #doc] #visibility #entry);
    let mut next = 0;
    while let Some(&point) = this.pending.get(next) {
        items.extend(this.piece(point));
        next += 1;
    }
    items
}

impl<'a> FunctionEmitter<'_, 'a> {
    fn find_starts(&mut self, block: &'a Block) {
        for (step, next) in block.steps.iter().zip(1..) {
            self.starts.extend(match step {
                Step::Call { result, .. } => Some((*result, Start::Resume(block, next))),
                Step::Join { label, .. } | Step::Cut(label) => {
                    Some((*label, Start::Label(block, next)))
                }
                _ => None,
            });
        }
        if let Exit::Loop(inner, _) = &block.exit {
            self.starts.insert(inner.label, Start::Loop(inner));
        }
        block.children().for_each(|child| self.find_starts(child));
    }

    pub fn name(&mut self, var: Var) -> Ident {
        let name = self.names.entry(var).or_insert_with(|| {
            let functions = &self.emitter.names.function_space;
            let name = self
                .namespace
                .claim_unless(&snake_case(var.name.as_str()), |name| functions.has(name));
            self.emitter.local_names.reserve(&name);
            ident(&name)
        });
        name.clone()
    }

    fn names(&mut self, vars: &[Var]) -> Vec<Ident> {
        vars.iter().map(|&var| self.name(var)).collect()
    }

    fn lifetime(&mut self, label: Label) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.name(label) }
    }

    /// The name of the piece for a label or a call, which will now be written.
    fn piece_name(&mut self, point: Var) -> Ident {
        if !self.pieces.contains_key(&point) {
            let part = match self.starts[&point] {
                Start::Resume(..) => "resume".to_owned(),
                Start::Label(..) | Start::Loop(_) => snake_case(point.name.as_str()),
            };
            self.pieces.insert(
                point,
                self.emitter.new_function_name(&format!("{}_{part}", self.own_name)),
            );
            self.pending.push(point);
        }
        self.pieces[&point].clone()
    }

    /// The parameters of the Rust function for `label`, and whether each is used. Those of the whole
    /// function are fixed; a piece takes only what it uses.
    fn signature(&self, label: Label) -> Vec<(Var, bool)> {
        let (free, own) = (self.liveness.free_at(label), self.liveness.parameters(label));
        if label == self.function.code.label {
            self.function.context.iter().map(|var| (*var, free.contains(var))).chain(own).collect()
        } else {
            free.into_iter()
                .map(|var| (var, true))
                .chain(own.filter(|(_, is_used)| *is_used))
                .collect()
        }
    }

    /// The used parameters of `label`, each with its argument.
    fn passed(&self, label: Label, arguments: &[Atom]) -> Vec<(Var, Atom)> {
        let pairs = self.liveness.parameters(label).zip(arguments);
        pairs
            .filter_map(|((parameter, is_used), argument)| {
                is_used.then_some((parameter, *argument))
            })
            .collect()
    }

    /// What to give the Rust function for `label`. Without `arguments`, the parameters as they are.
    fn piece_arguments(&mut self, label: Label, arguments: &[Atom]) -> Vec<TokenStream> {
        let passed = self.passed(label, arguments);
        let argument = |(var, is_used): (Var, bool)| match passed
            .iter()
            .find(|(parameter, _)| *parameter == var)
        {
            Some(&(_, argument)) => argument,
            None if is_used => Atom::Var(var),
            None => Atom::UNSPECIFIED,
        };
        self.atoms(&self.signature(label).into_iter().map(argument).collect::<Vec<_>>())
    }

    fn piece(&mut self, point: Var) -> TokenStream {
        let (parameters, block, next) = match self.starts[&point] {
            Start::Loop(code) => return self.loop_function(code),
            Start::Label(block, next) => (self.parameters(point, &[]), block, next),
            Start::Resume(block, next) => {
                let (result, saved) =
                    (self.pattern(point), self.names(&self.liveness.free_at(point)));
                let count = proc_macro2::Literal::usize_unsuffixed(saved.len());
                (
                    vec![quote!(#result: Value), quote!(&[#(#saved),*]: &[Value; #count])],
                    block,
                    next,
                )
            }
        };
        self.form = Form::Split;
        let body = self.block(block, next);
        let is_optimised = self.emitter.plan.mode == Mode::Optimised;
        let cold = is_optimised.then(|| quote!(#[cold] #[inline(never)]));
        let definition = definition(&self.pieces[&point], &parameters, body.into_body());
        quote!(#cold #definition)
    }

    fn parameters(&mut self, label: Label, changing: &[Var]) -> Vec<TokenStream> {
        let signature = self.signature(label);
        let parameter = |(var, is_used): (Var, bool)| {
            let pattern = if is_used { self.declaration(var, changing) } else { quote!(_) };
            quote!(#pattern: Value)
        };
        signature.into_iter().map(parameter).collect()
    }

    fn declaration(&mut self, var: Var, changing: &[Var]) -> TokenStream {
        let (name, mutability) = (self.name(var), changing.contains(&var).then(|| quote!(mut)));
        quote!(#mutability #name)
    }

    /// The pattern that binds the result of a step.
    fn pattern(&mut self, result: Var) -> TokenStream {
        if self.liveness.is_used(result) { self.declaration(result, &[]) } else { quote!(_) }
    }

    fn loop_function(&mut self, code: &'a Loop) -> TokenStream {
        self.form = if code.is_direct { Form::Direct } else { Form::Split };
        let (body, changing) = self.loop_body(code);
        let parameters = self.parameters(code.label, &changing);
        definition(&self.pieces[&code.label], &parameters, body.into_body())
    }

    /// The body, in a `loop` if it jumps back, and the parameters that such jumps assign.
    fn loop_body(&mut self, code: &'a Loop) -> (Code, Vec<Var>) {
        self.in_scope.push((code.label, None));
        let body = self.block(&code.body, 0);
        let Some((_, Some(changing))) = self.in_scope.pop() else { return (body, Vec::new()) };
        let (lifetime, body) = (self.lifetime(code.label), body.into_statements());
        (Code::diverging(quote!(#lifetime: loop { #body })), changing)
    }

    fn block(&mut self, block: &'a Block, from: usize) -> Code {
        let mut statements = TokenStream::new();
        for (step, next) in block.steps.iter().zip(1..).skip(from) {
            match self.step(step) {
                Ok(statement) => statements.extend(statement),
                Err(end) => return end.after(statements),
            }
            if let Some(point) = step.point().filter(|&point| self.wants_fast_block(point)) {
                return self.fast_block(point, block, next).after(statements);
            }
        }
        self.exit(&block.exit).after(statements)
    }

    fn wants_fast_block(&self, point: Var) -> bool {
        self.form == Form::Direct
            && self.function.attempts.restarting_at(point) > 1
            && self.fast_blocks.len() < DEEPEST_FAST_BLOCK
    }

    /// The rest of `block` after `point`, and then the one restart that its attempts share.
    fn fast_block(&mut self, point: Var, block: &'a Block, next: usize) -> Code {
        self.fast_blocks.push((point, None));
        let rest = self.block(block, next);
        let Some((_, Some(lifetime))) = self.fast_blocks.pop() else { return rest };
        let rest = rest.into_statements();
        Code::returning(self.restart(point)).after(quote!(#lifetime: { #rest }))
    }

    /// What an attempt does when it declines.
    fn decline(&mut self, point: Var) -> TokenStream {
        let Some((_, lifetime)) = self.fast_blocks.iter_mut().find(|it| it.0 == point) else {
            let restart = self.restart(point);
            return quote!(return #restart);
        };
        let lifetime = lifetime.get_or_insert_with(|| Lifetime {
            apostrophe: Span::call_site(),
            ident: ident(&self.namespace.claim("fast")),
        });
        quote!(break #lifetime)
    }

    /// A call of the piece for `point`, with the values that were live there.
    fn restart(&mut self, point: Var) -> TokenStream {
        let piece = self.piece_name(point);
        if let Start::Resume(..) = self.starts[&point] {
            let is_used = self.liveness.is_used(point);
            let result = self.atom(if is_used { Atom::Var(point) } else { Atom::UNSPECIFIED });
            let saved = self.names(&self.liveness.free_at(point));
            return quote!(#piece(cx, #result, &[#(#saved),*]));
        }
        let arguments = self.piece_arguments(point, &[]);
        quote!(#piece(cx #(, #arguments)*))
    }

    /// A statement, or the code that ends this piece.
    fn step(&mut self, step: &'a Step) -> Result<TokenStream, Code> {
        Ok(match step {
            Step::Do { result, operation, operands } => self.perform(*result, *operation, operands),
            Step::Call { result, call } => {
                let (outcome, site) = (self.call(call, false), self.emitter.site(call.site));
                let (resume, saved) =
                    (self.piece_name(*result), self.names(&self.liveness.free_at(*result)));
                let frame = quote!(cx, #site, #resume, &[#(#saved),*]);
                if self.form == Form::Split {
                    return Err(Code::returning(quote!(MODULE.then(#outcome, #frame))));
                }
                let result = self.pattern(*result);
                quote!(let Some(#result) = #outcome else { return MODULE.save(#frame) };)
            }
            Step::Branch { test, then } => {
                let (test, then) = (self.test(test), self.block(then, 0).into_statements());
                quote!(if #test { #then })
            }
            Step::Join { label, body, .. }
                if self.form == Form::Split && self.liveness.is_far(*label) =>
            {
                return Err(self.block(body, 0));
            }
            Step::Join { label, body, .. } => {
                self.in_scope.push((*label, None));
                let body = self.block(body, 0);
                // The jumps may all be in a loop that was not inlined.
                let Some((_, Some(_))) = self.in_scope.pop() else { return Err(body) };
                let (lifetime, body) = (self.lifetime(*label), body.into_statements());
                let used: Vec<_> =
                    self.liveness.parameters(*label).filter(|it| it.1).map(|it| it.0).collect();
                let binding = tuple(self.names(&used)).map(|pattern| quote!(let #pattern =));
                let end = binding.as_ref().map(|_| quote!(;));
                quote!(#binding #lifetime: { #body } #end)
            }
            Step::Poll(label) => {
                let suspension = self.suspension(*label);
                let poll = if self.emitter.plan.counts_steps { quote!(step) } else { quote!(poll) };
                quote!(if cx.#poll() { return #suspension; })
            }
            Step::Cut(label) if self.form == Form::Split => return Err(self.jump(*label, &[])),
            Step::Cut(_) => TokenStream::new(),
        })
    }

    fn perform(&mut self, result: Var, operation: Operation, operands: &[Atom]) -> TokenStream {
        let is_used = self.liveness.is_used(result);
        if operation.is_read() && !is_used {
            return TokenStream::new();
        }
        let pattern = self.pattern(result);
        if self.form == Form::Direct
            && let Some(attempt) = self.function.attempts.of(result)
        {
            let (value, decline) =
                (self.attempt(attempt.module, operation, operands), self.decline(attempt.restart));
            return quote!(let Done(#pattern) = #value else { #decline };);
        }
        let value = self.operation(operation, operands);
        match operation {
            Operation::Primitive(primitive, site) if primitive.returns == Returns::Outcome => {
                let site = self.emitter.site(site);
                quote!(let Some(#pattern) = #value else { return MODULE.fail(cx, #site) };)
            }
            _ if is_used => quote!(let #pattern = #value;),
            _ => quote!(#value;),
        }
    }

    /// Unwinds, to call the function for `label` again afterwards.
    fn suspension(&mut self, label: Label) -> TokenStream {
        let (function, arguments) = (self.piece_name(label), self.piece_arguments(label, &[]));
        if arguments.len() <= REGISTER_ARGUMENTS {
            let suspend = format_ident!("suspend{}", arguments.len());
            return quote!(#suspend(cx, #function #(, #arguments)*));
        }
        let saved: Vec<_> =
            (0..arguments.len()).map(|index| format_ident!("_arg{index}")).collect();
        quote!(MODULE.save(cx, 0, |cx, _, &[#(#saved),*]| #function(cx #(, #saved)*), &[#(#arguments),*]))
    }

    fn exit(&mut self, exit: &'a Exit) -> Code {
        match exit {
            Exit::Return(atom) => {
                let value = self.atom(*atom);
                Code::returning(quote!(Some(#value)))
            }
            Exit::TailCall(call) => Code::returning(self.call(call, true)),
            Exit::Raise(primitive, operands, site) => {
                let (call, site) = (self.primitive(*primitive, operands), self.emitter.site(*site));
                Code::returning(quote!(MODULE.fail(cx, #site))).after(quote!(#call;))
            }
            Exit::Jump(label, arguments) => self.jump(*label, arguments),
            Exit::Loop(code, arguments) if self.inlines(code) => {
                let (body, changing) = self.loop_body(code);
                let mut start = TokenStream::new();
                for (parameter, argument) in self.passed(code.label, arguments) {
                    let (parameter, argument) =
                        (self.declaration(parameter, &changing), self.atom(argument));
                    start.extend(quote!(let #parameter = #argument;));
                }
                body.after(start)
            }
            Exit::Loop(code, arguments) => self.jump(code.label, arguments),
        }
    }

    /// A loop has a piece in any case. It is written here too if going to that piece would leave
    /// the direct form when the loop ends, or would not be a plain jump.
    fn inlines(&self, code: &Loop) -> bool {
        let is_loop = |label: &Label| matches!(self.starts.get(label), Some(Start::Loop(_)));
        let comes_back =
            self.liveness.exits(code.label).any(|exit| self.in_scope.iter().any(|it| it.0 == exit));
        self.form == Form::Direct
            && self.in_scope.iter().filter(|it| is_loop(&it.0)).count() < DEEPEST_INLINE_LOOP
            && (comes_back || self.signature(code.label).len() > REGISTER_ARGUMENTS)
    }

    fn jump(&mut self, label: Label, arguments: &[Atom]) -> Code {
        let Some(depth) = self.in_scope.iter().position(|it| it.0 == label) else {
            let (function, arguments) =
                (self.piece_name(label), self.piece_arguments(label, arguments));
            return Code::returning(quote!(#function(cx #(, #arguments)*)));
        };
        let (lifetime, mut passed) = (self.lifetime(label), self.passed(label, arguments));
        passed.retain(|&(parameter, argument)| argument != Atom::Var(parameter));
        let (parameters, arguments): (Vec<_>, Vec<_>) = passed.into_iter().unzip();
        self.in_scope[depth].1.get_or_insert_default().extend(&parameters);
        let values = tuple(self.atoms(&arguments));
        if let Some(Start::Label(..)) = self.starts.get(&label) {
            return Code::diverging(quote!(break #lifetime #values;));
        }
        let assignment = tuple(self.names(&parameters)).map(|targets| quote!(#targets = #values;));
        Code::diverging(quote!(#assignment continue #lifetime;))
    }
}
