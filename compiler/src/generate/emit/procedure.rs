//! The statics through which a procedure is called by those who do not know it.

use cargo_scheme_runtime::machine::arity;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::names::ident;
use super::{Emitter, Wanted};
use crate::generate::lower::ir::{Procedure, Signature};

/// The most arguments that an unknown procedure gets in registers.
pub(super) const ENTRY_ARGUMENTS: usize = 4;

impl Emitter<'_> {
    pub(super) fn procedure(&mut self, index: usize) -> TokenStream {
        let procedure = &self.module.procedures[index];
        let (mut entries, mut general) = (Vec::new(), Vec::new());
        // Every count beyond the largest that a clause names goes to one clause, or to none.
        let most = procedure.clauses.iter().map(|clause| clause.required + 1).max().unwrap_or(0);
        for count in 0..=most {
            match procedure.clause_for(count) {
                Some(clause) if !clause.has_rest && count <= ENTRY_ARGUMENTS => {
                    entries.push(self.fixed_entry(procedure, clause));
                }
                chosen => general.push(chosen.map(|it| it.function)),
            }
        }
        if general.iter().any(Option::is_some) {
            entries.push(self.general_entry(procedure, &general));
        }
        let name = procedure.name.map_or("lambda", |name| name.plain().as_str());
        // The runtime takes an empty name to mean that the closure holds it.
        let name = if name.is_empty() { "||" } else { name };
        let (item, code) = (
            ident(&self.names.procedures[index]),
            quote!(Code { name: #name, #(#entries,)* ..Code::NONE }),
        );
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
        let (field, (function, arguments)) =
            (format_ident!("args{}", clause.required), self.clause(clause));
        if procedure.takes_closure {
            quote!(#field: Some(#function))
        } else {
            quote!(#field: Some(|cx, _ #(, #arguments)*| #function(cx #(, #arguments)*)))
        }
    }

    /// `chosen` has the function, if any, for each count that has no entry of its own.
    fn general_entry(&mut self, procedure: &Procedure, chosen: &[Option<usize>]) -> TokenStream {
        let closure = procedure.takes_closure.then(|| quote!(, this));
        let (mut arms, mut can_refuse) = (Vec::new(), true);
        for &clause in
            procedure.clauses.iter().filter(|clause| chosen.contains(&Some(clause.function)))
        {
            let (function, arguments) = self.clause(clause);
            can_refuse &= clause.required > 0;
            arms.push(if clause.has_rest {
                quote!([#(#arguments,)* ref _rest @ ..] => {
                    let _rest = cx.list(_rest);
                    #function(cx #closure #(, #arguments)*, _rest)
                })
            } else {
                quote!([#(#arguments),*] => #function(cx #closure #(, #arguments)*),)
            });
        }
        arms.extend(can_refuse.then(|| quote!(_ => cx.wrong_count(this, _all),)));
        let this = if can_refuse || procedure.takes_closure { quote!(this) } else { quote!(_) };
        let counts = procedure.clauses.iter().map(|it| arity(it.required, 0, it.has_rest));
        let arity = Literal::i64_unsuffixed(counts.fold(0, |all, counts| all | counts));
        quote!(any: |cx, #this, _all| match *_all { #(#arms)* }, arity: #arity)
    }
}
