//! The statics through which a procedure is called by those who do not know it.

use cargo_scheme_runtime::machine::arity;

use super::Emitter;
use super::expression::with_cx;
use crate::generate::ir::{ENTRY_ARGUMENTS, Procedure, REGISTER_ARGUMENTS, Signature};

// The names that are bound here start with an underscore, as no function's does.
impl Emitter<'_> {
    pub(super) fn procedure(&self, index: usize) -> String {
        let procedure = &self.module.procedures[index];
        let (mut entries, mut general) = (String::new(), Vec::new());
        // Every count beyond the largest that a clause names goes to one clause, or to none.
        let most = procedure.clauses.iter().map(|clause| clause.required + 1).max().unwrap_or(0);
        for count in 0..=most {
            match procedure.clause_for(count) {
                Some(clause) if !clause.has_rest && count <= ENTRY_ARGUMENTS => {
                    entries += &self.fixed_entry(procedure, clause)
                }
                chosen => general.extend(chosen.map(|it| it.function)),
            }
        }
        let is_long = |it: &&Signature| {
            !it.has_rest && it.required > ENTRY_ARGUMENTS && general.contains(&it.function)
        };
        entries.extend(
            procedure.clauses.iter().find(is_long).map(|&it| self.long_entry(procedure, it)),
        );
        if !general.is_empty() {
            entries += &self.general_entry(procedure, &general);
        }
        let name = procedure.name.map_or("lambda", |name| name.plain().as_str());
        // The runtime takes an empty name to mean that the closure holds it.
        let name = if name.is_empty() { "||" } else { name };
        let (item, code) = (
            &self.names.procedures[index],
            format!("Code {{ name: {name:?}, {entries}..Code::NONE }}"),
        );
        if !procedure.is_static {
            return format!("static {item}: Code = {code};\n");
        }
        let visibility = self.visibility(index, self.plan.names.procedures.len());
        format!("{visibility}static {item}: Procedure = Procedure::new(&{code});\n")
    }

    fn fixed_entry(
        &self,
        procedure: &Procedure,
        Signature { required, function, .. }: Signature,
    ) -> String {
        let function = &self.names.functions[function];
        let arguments = String::from_iter((0..required).map(|index| format!(", _{index}")));
        match procedure.takes_closure {
            true => format!("args{required}: Some({function}), "),
            false => {
                format!("args{required}: Some(|cx, _{arguments}| {function}(cx{arguments})), ")
            }
        }
    }

    fn long_entry(
        &self,
        procedure: &Procedure,
        Signature { required, function, .. }: Signature,
    ) -> String {
        let function = &self.names.functions[function];
        let arguments = String::from_iter((0..ENTRY_ARGUMENTS).map(|index| format!(", _{index}")));
        match procedure.takes_closure {
            true => format!("more: ({required}, {function}), "),
            false => format!(
                "more: ({required}, |cx, _{arguments}| {function}(cx{arguments}, cx.argument({ENTRY_ARGUMENTS}))), "
            ),
        }
    }

    /// `chosen` has the functions of the counts that have no entry of their own.
    fn general_entry(&self, procedure: &Procedure, chosen: &[usize]) -> String {
        let in_registers = REGISTER_ARGUMENTS - usize::from(procedure.takes_closure);
        let arm = |&Signature { required, has_rest, function }: &Signature| {
            // The arguments that do not fit are where the function looks for them already.
            let mut operands = Vec::from_iter(procedure.takes_closure.then(|| "_this".to_owned()));
            operands.extend(
                (0..required.min(in_registers)).map(|index| format!("cx.argument({index})")),
            );
            operands.extend((has_rest && required < in_registers).then(|| "_rest".to_owned()));
            let call = with_cx(&self.names.functions[function], operands);
            let rest = format!("let _rest = cx.rest({required}, _count);");
            match (has_rest, required < in_registers) {
                (false, _) => format!("    {required} => {call},\n"),
                (true, true) => format!("    {required}.. => {{ {rest} {call} }}\n"),
                (true, false) => {
                    format!("    {required}.. => {{ {rest} cx.pass({required}, _rest); {call} }}\n")
                }
            }
        };
        let arms = String::from_iter(
            procedure.clauses.iter().filter(|it| chosen.contains(&it.function)).map(arm),
        );
        let takes_all = procedure.clauses.iter().any(|it| it.has_rest && it.required == 0);
        let refusal = if takes_all { "" } else { "    _ => cx.refuse_count(_this, _count),\n" };
        let counts = procedure.clauses.iter().map(|it| arity(it.required, 0, it.has_rest));
        let arity = counts.fold(0, |all, counts| all | counts);
        format!("any: |cx, _this, _count| match _count {{\n{arms}{refusal}}}, arity: {arity}, ")
    }
}
