//! The statics through which a procedure is called by those who do not know it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::ident;
use super::{Emitter, Wanted};
use crate::lower::ir::{Procedure, Signature};

/// The most arguments that an unknown procedure gets in registers.
pub(super) const ENTRY_ARGUMENTS: usize = 4;

impl Emitter<'_> {
    pub(super) fn procedure(&mut self, index: usize) -> TokenStream {
        let procedure = &self.module.procedures[index];
        let entry = match procedure.clauses[..] {
            [only @ Signature { has_rest: false, required: ..=ENTRY_ARGUMENTS, .. }] => {
                self.fixed_entry(procedure, only)
            }
            _ => self.general_entry(procedure),
        };
        let name = procedure.name.map_or("lambda", |name| name.plain().as_str());
        // The runtime takes an empty name to mean that the closure holds it.
        let name = if name.is_empty() { "||" } else { name };
        let (item, code) =
            (ident(&self.names.procedures[index]), quote!(Code { name: #name, entry: #entry }));
        if procedure.takes_closure {
            return quote!(static #item: Code = #code;);
        }
        let visibility = self.visibility(index, self.plan.names.procedures.len());
        quote!(#visibility static #item: Procedure = Procedure::new(&#code);)
    }

    /// The clause's function, and names for its required arguments. No function's name starts with
    /// an underscore, so these cannot hide it.
    fn clause(&mut self, clause: Signature) -> (Ident, Vec<Ident>) {
        self.want(Wanted::Function(clause.function));
        let arguments = (0..clause.required).map(|index| format_ident!("_arg{index}"));
        (ident(&self.names.functions[clause.function]), arguments.collect())
    }

    fn fixed_entry(&mut self, procedure: &Procedure, clause: Signature) -> TokenStream {
        let (variant, (function, arguments)) =
            (format_ident!("Args{}", clause.required), self.clause(clause));
        if procedure.takes_closure {
            quote!(Entry::#variant(#function))
        } else {
            quote!(Entry::#variant(|cx, _ #(, #arguments)*| #function(cx #(, #arguments)*)))
        }
    }

    fn general_entry(&mut self, procedure: &Procedure) -> TokenStream {
        // Every count beyond the largest that a clause names goes to one clause, or to none.
        let counts =
            0..=procedure.clauses.iter().map(|clause| clause.required + 1).max().unwrap_or(0);
        let chosen: Vec<_> =
            counts.map(|count| procedure.clause_for(count).map(|it| it.function)).collect();
        let closure = procedure.takes_closure.then(|| quote!(, this));
        let mut arms = Vec::new();
        for &clause in
            procedure.clauses.iter().filter(|clause| chosen.contains(&Some(clause.function)))
        {
            let (function, arguments) = self.clause(clause);
            arms.push(if clause.has_rest {
                quote!([#(#arguments,)* ref _rest @ ..] => {
                    let _rest = cx.list(_rest);
                    #function(cx #closure #(, #arguments)*, _rest)
                })
            } else {
                quote!([#(#arguments),*] => #function(cx #closure #(, #arguments)*),)
            });
        }
        let can_refuse = chosen.contains(&None);
        arms.extend(can_refuse.then(|| quote!(_ => cx.wrong_count(this, _all),)));
        let this = if can_refuse || procedure.takes_closure { quote!(this) } else { quote!(_) };
        quote!(Entry::Any(|cx, #this, _all| match *_all { #(#arms)* }))
    }
}
