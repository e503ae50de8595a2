//! The Rust expressions for atoms, operations, tests and calls.

use cargo_scheme_expander::core::Prim;
use cargo_scheme_runtime::primitives::{Effect, Returns};
use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::Value;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::function::{Form, FunctionEmitter};
use super::names::ident;
use super::procedure::ENTRY_ARGUMENTS;
use super::{Dependency, Wanted};
use crate::generate::lower::ir::{
    Atom, Call, Callee, Item, MOST_INLINE_ARGUMENTS, Operation, Test,
};

pub(super) fn immediate(value: Value) -> TokenStream {
    if let Some(n) = value.as_fixnum() {
        let n = Literal::i64_unsuffixed(n);
        return quote!(fixnum(#n));
    } else if let Some(c) = value.as_char() {
        return quote!(character(#c));
    } else if let Some(x) = value.as_immediate_flonum() {
        let x = match x {
            // Rust writes a very large or small float out in full.
            _ if x == 0.0 || (1e-20..1e20).contains(&x.abs()) => {
                Literal::f64_unsuffixed(x).to_token_stream()
            }
            _ => {
                let bits = Literal::u64_unsuffixed(x.to_bits());
                quote!(f64::from_bits(#bits))
            }
        };
        return quote!(flonum(#x));
    }
    match value {
        Value::FALSE => quote!(FALSE),
        Value::TRUE => quote!(TRUE),
        Value::NULL => quote!(NULL),
        Value::EOF => quote!(EOF),
        Value::BROKEN => quote!(Value::BROKEN),
        Value::UNDEFINED => quote!(UNDEFINED),
        _ => quote!(UNSPECIFIED),
    }
}

fn number(n: usize) -> Literal {
    Literal::usize_unsuffixed(n)
}

impl<'a> FunctionEmitter<'_, 'a> {
    /// The crate of another unit; `None` for this one.
    pub(super) fn dependency(&self, unit: UnitId) -> Option<&'a Dependency<'a>> {
        self.emitter.plan.dependencies.iter().find(|dependency| dependency.unit == unit)
    }

    /// The path of an item called `name` in the crate of `unit`.
    fn path(&self, unit: UnitId, name: &str) -> TokenStream {
        let (name, owner) =
            (ident(name), self.dependency(unit).map(|it| self.emitter.path_to(it)).into_iter());
        quote!(#(#owner::)* #name)
    }

    /// The path of a function, or of the static for a procedure.
    fn item(&mut self, Item { unit, index }: Item, kind: fn(usize) -> Wanted) -> TokenStream {
        if unit == self.emitter.plan.unit {
            self.emitter.want(kind(index));
        } else {
            self.emitter.references.push((unit, kind(index)));
        }
        let names =
            self.dependency(unit).map_or(&self.emitter.names, |dependency| dependency.names);
        let names = if let Wanted::Function(_) = kind(index) {
            &names.functions
        } else {
            &names.procedures
        };
        self.path(unit, &names[index])
    }

    pub(super) fn atom(&mut self, atom: Atom) -> TokenStream {
        match atom {
            Atom::Var(var) => self.name(var).into_token_stream(),
            Atom::Captured(closure, index) => {
                let (closure, index) = (self.name(closure), number(index));
                quote!(captured(#closure, #index))
            }
            Atom::Immediate(value) => immediate(value),
            Atom::Slot(slot) => {
                let (module, index) = (self.path(slot.unit, "MODULE"), number(slot.index));
                quote!(#module.get(cx, #index))
            }
            Atom::Procedure(procedure) => {
                let procedure = self.item(procedure, Wanted::Static);
                quote!(#procedure.value())
            }
            Atom::Primitive(primitive) => {
                let function = ident(primitive.function);
                quote!(procedure::#function.value())
            }
        }
    }

    pub(super) fn atoms(&mut self, atoms: &[Atom]) -> Vec<TokenStream> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    /// A call of a primitive's entry, which gives what its row says.
    pub(super) fn primitive(&mut self, primitive: Prim, operands: &[Atom]) -> TokenStream {
        let is_inline = self.form == Form::Direct
            && primitive.is_inline
            && operands.len() <= MOST_INLINE_ARGUMENTS;
        let module = if is_inline { "inline" } else { "outline" };
        self.entry(module, primitive, primitive.returns != Returns::Bool, operands)
    }

    /// A call of the attempt at `operation` that is in `module`.
    pub(super) fn attempt(
        &mut self,
        module: &str,
        operation: Operation,
        operands: &[Atom],
    ) -> TokenStream {
        let Operation::Primitive(primitive, _) = operation else {
            let (module, call) = (ident(module), self.operation(operation, operands));
            return quote!(#module::#call);
        };
        self.entry(module, primitive, primitive.effect >= Effect::Allocates, operands)
    }

    fn entry(
        &mut self,
        module: &str,
        primitive: Prim,
        takes_cx: bool,
        operands: &[Atom],
    ) -> TokenStream {
        let (module, function) = (ident(module), ident(primitive.function));
        let mut operands = self.atoms(operands).into_iter();
        let mut arguments = Vec::from_iter(takes_cx.then(|| quote!(cx)));
        arguments.extend(operands.by_ref().take(primitive.required));
        arguments.extend(
            (0..primitive.optional)
                .map(|_| operands.next().map_or(quote!(None), |it| quote!(Some(#it)))),
        );
        arguments.extend(primitive.has_rest.then(|| quote!(&[#(#operands),*])));
        quote!(#module::#function(#(#arguments),*))
    }

    pub(super) fn operation(&mut self, operation: Operation, operands: &[Atom]) -> TokenStream {
        if let Operation::Primitive(primitive, _) = operation {
            let call = self.primitive(primitive, operands);
            return if primitive.returns == Returns::Bool { quote!(boolean(#call)) } else { call };
        }
        let operands = self.atoms(operands);
        match operation {
            Operation::Copy | Operation::Primitive(..) => quote!(#(#operands)*),
            Operation::ReadSlot(slot) => self.atom(Atom::Slot(slot)),
            Operation::WriteSlot(slot) => {
                let (module, index) = (self.path(slot.unit, "MODULE"), number(slot.index));
                quote!(#module.set(cx, #index, #(#operands)*))
            }
            Operation::Closure(procedure) => {
                let unit = self.emitter.plan.unit;
                let code = procedure.map_or(quote!(ENVIRONMENT), |index| {
                    self.item(Item { unit, index }, Wanted::Code)
                });
                quote!(closure(cx, &#code, &[#(#operands),*]))
            }
            Operation::SetCaptured(index) => {
                let index = number(index);
                quote!(set_captured(cx, #index, #(#operands),*))
            }
            Operation::Location => quote!(location(cx, #(#operands)*)),
            Operation::Contents => quote!(contents(#(#operands)*)),
            Operation::Assign => quote!(assign(cx, #(#operands),*)),
        }
    }

    pub(super) fn test(&mut self, test: &Test) -> TokenStream {
        let negation = (!test.expected).then(|| quote!(!));
        let condition = match test.predicate {
            Some(predicate) => self.primitive(predicate, &test.operands),
            None => {
                let value = self.atoms(&test.operands);
                quote!(is_true(#(#value)*))
            }
        };
        quote!(#negation #condition)
    }

    /// A tail call leaves no frame to say where it failed, so it passes its site along.
    pub(super) fn call(&mut self, call: &Call, is_tail: bool) -> TokenStream {
        let operands = self.atoms(&call.operands);
        let site = call.site.filter(|_| is_tail);
        match call.callee {
            Callee::Known(function) => {
                let path = self.item(function, Wanted::Function);
                let direct = quote!(#path(cx #(, #operands)*));
                // A standard procedure has no sites of its own.
                if site.is_none()
                    || !self.dependency(function.unit).is_some_and(|it| it.is_standard)
                {
                    return direct;
                }
                let site = self.emitter.site(site);
                quote!(MODULE.locate(#direct, cx, #site))
            }
            Callee::Primitive(primitive) if site.is_none() => {
                self.primitive(primitive, &call.operands)
            }
            Callee::Primitive(primitive) => {
                let (direct, site) =
                    (self.primitive(primitive, &call.operands), self.emitter.site(site));
                quote!(MODULE.locate(#direct, cx, #site))
            }
            Callee::Unknown => {
                let (site, callee, arguments) =
                    (self.emitter.site(site), &operands[0], &operands[1..]);
                if self.form == Form::Split || arguments.len() > ENTRY_ARGUMENTS {
                    return quote!(MODULE.call(cx, #site, #callee, &[#(#arguments),*]));
                }
                let method = format_ident!("call{}", arguments.len());
                quote!(MODULE.#method(cx, #site, #callee #(, #arguments)*))
            }
        }
    }
}
