//! Making macros, and applying them.

use std::rc::Rc;

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::machine::Root;
use cargo_scheme_runtime::syntax::{
    self, Builder, Form, Label, Mark, Match, Rib, Span, Syntax, Tally, Term, Unfilled, Unfit, Wrap,
};
use cargo_scheme_runtime::value::{IntoValue, Value};

use super::binding::properties::LOOKUP;
use super::binding::{Binding, Macro};
use super::errors::limits::OBJECT_EFFORT;
use super::introspection::MacroUse;
use super::keyword::{Keyword, Kind, Use};
use super::{Expander, name_of};
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Meaning, Rule};
use crate::source::show;

impl Expander<'_> {
    /// Applies macros to `form` until it is no macro use. Gives it, and the built-in keyword at its
    /// head. What the macros introduce gets `context`, which in a body holds its rib.
    pub fn expand_head(
        &mut self,
        mut form: Syntax,
        context: &Wrap,
        steps: &mut usize,
    ) -> Result<(Syntax, Option<&'static Keyword>)> {
        self.index_place(&form);
        loop {
            let head = form.head();
            let mut keyword = head.as_ref().unwrap_or(&form).clone();
            let mut binding = self.lookup(&keyword)?;
            if matches!(binding, Some(Binding::Keyword(it)) if it.name == "set!")
                && let Some([_, target, _]) = form.as_list().as_deref()
                && let assigned @ Some(Binding::Macro(Macro::Procedure {
                    handles_set: true, ..
                })) = self.lookup(target)?
            {
                (keyword, binding) = (target.clone(), assigned);
            }
            match binding {
                Some(Binding::Macro(transformer)) => {
                    self.count_step(&keyword, steps)?;
                    let output = self.apply_macro(&transformer, &keyword, &form, context)?;
                    self.enter_expansion(&keyword, &form);
                    form = output;
                    self.context.span = self.span_of(&form);
                }
                Some(Binding::Keyword(keyword)) if head.is_some() => {
                    return Ok((form, Some(keyword)));
                }
                _ => return Ok((form, None)),
            }
        }
    }

    pub fn apply_macro(
        &mut self,
        transformer: &Macro,
        keyword: &Syntax,
        form: &Syntax,
        context: &Wrap,
    ) -> Result<Syntax> {
        Tally::take();
        let output = self.transform(transformer, Wrap::default(), keyword, form, context)?;
        self.count_output(keyword)?;
        self.note_built_lists(keyword, &output);
        self.index_macro_use(keyword, form, &output);
        Ok(output)
    }

    /// `inside` goes on what the macro introduces before the mark does.
    fn transform(
        &mut self,
        transformer: &Macro,
        inside: Wrap,
        keyword: &Syntax,
        form: &Syntax,
        context: &Wrap,
    ) -> Result<Syntax> {
        let marked = inside.with_mark(self.registry.instances.cx.marks.fresh());
        let introduced = context.around(&marked);
        let mut output = match transformer {
            Macro::Fenced(label, fence) => match self.binding(*label, keyword)? {
                Some(Binding::Macro(inner)) => {
                    self.transform(&inner, inside.with_rib(fence), keyword, form, context)?
                }
                _ => {
                    return Err(
                        self.error(keyword, format!("`{}` is not a macro", name_of(keyword)))
                    );
                }
            },
            Macro::Value(_) => {
                let message =
                    format!("`{}` is a compile-time value, not a macro", name_of(keyword));
                return Err(self.error(keyword, message).label("invalid syntax"));
            }
            Macro::Broken => {
                let message = format!("the definition of `{}` has an error", name_of(keyword));
                return Err(self.error(keyword, message).echo());
            }
            Macro::Rules(rules) => {
                self.apply_rules(rules, keyword, form, Introduce { wrap: introduced, last: None })?
            }
            Macro::Procedure { procedure, .. } => {
                let (keyword, place, context) = (keyword.clone(), self.unit.place, context.clone());
                let usage = MacroUse { keyword, place, context, introduced, failure: None };
                self.apply_procedure(*procedure, usage, form)?
            }
        };
        output.span = output.span.or(form.span);
        Ok(output.inheriting(form))
    }

    fn apply_procedure(
        &mut self,
        procedure: Root,
        usage: MacroUse,
        form: &Syntax,
    ) -> Result<Syntax> {
        let cx = &mut self.registry.instances.cx;
        let input = form.with_wrap(form.wrap.with_mark(Mark::INPUT)).into_value(cx);
        let (procedure, keyword) = (*cx.root(procedure), usage.keyword.clone());
        self.unit.macro_uses.push(usage);
        let output =
            self.call(procedure, &[input], &keyword).and_then(|output| match output.as_closure() {
                Some(_) => self.call(output, &[LOOKUP.value()], &keyword),
                None => Ok(output),
            });
        let usage = self.unit.macro_uses.pop().expect("it was pushed");
        self.unit.place = usage.place;
        match output {
            Ok(output) => self.output_of(&usage, output),
            Err(error) => {
                Err(usage.failure.filter(|it| error.message.contains(&it.message)).unwrap_or(error))
            }
        }
    }

    /// What the transformer of `usage` means by `output`.
    pub(super) fn output_of(&mut self, usage: &MacroUse, output: Value) -> Result<Syntax> {
        let for_symbols = self.inserts_data(&usage.keyword).then(|| usage.keyword.wrap.clone());
        let (mut introduce, mut objects) =
            (Introduce { wrap: usage.introduced.clone(), last: None }, 0);
        let mut embed = |part: &Syntax| {
            objects += 1;
            match part.wrap.without_input_mark() {
                // A mark that the transformer has added would hide the part from the body that it is in.
                Some(original) if original.ends_in_mark() => {
                    part.with_wrap(usage.context.around(original))
                }
                Some(original) => part.with_wrap(original.clone()),
                None => introduce.apply(part),
            }
        };
        let output =
            syntax::from_value(&mut self.registry.instances.cx, output, for_symbols, &mut embed)
                .map_err(|unfit| self.unfit(&usage.keyword, unfit))?;
        self.spend(objects * OBJECT_EFFORT).map(|()| output)
    }

    /// Whether the dialect of the macro `keyword` lets its result hold symbols.
    fn inserts_data(&self, keyword: &Syntax) -> bool {
        let owner = keyword.resolve().and_then(|label| self.units().get(label.unit));
        owner.map_or(self.context.policy.inserts_data, |owner| owner.interface.inserts_data)
    }

    fn apply_rules(
        &self,
        rules: &[Rule],
        keyword: &Syntax,
        form: &Syntax,
        mut introduce: Introduce,
    ) -> Result<Syntax> {
        let name = name_of(keyword);
        let (input, mut holes) = (Term::Syntax(form.clone()), Vec::new());
        let Some(rule) =
            rules.iter().find(|rule| syntax::match_pattern(&rule.pattern, &input, &mut holes))
        else {
            return Err(self.error(form, format!("no rule of `{name}` matches `{}`", show(form))));
        };
        let mut output =
            syntax::fill(&mut introduce, &rule.template, holes).map_err(|why| match why {
                Unfilled::TooLarge => self.overgrown(keyword),
                Unfilled::Mismatch => self.error(
                    form,
                    format!("`{name}` repeats sequences together that differ in length here"),
                ),
            })?;
        // What the template itself stands for is, to the user, where the macro is used.
        if !matches!(rule.template.form(), Form::Hole(_)) {
            output.span = form.span;
        }
        Ok(output)
    }

    fn unfit(&self, keyword: &Syntax, unfit: Unfit) -> Box<Diagnostic> {
        let complaint = |what: String| {
            Diagnostic::new(
                format!("the output of `{}` {what}", name_of(keyword)),
                self.context.span,
            )
        };
        match unfit {
            Unfit::Unwritable(part) => complaint(format!(
                "holds {}, which cannot be part of a program",
                printer::brief(part)
            )),
            Unfit::BareSymbol(symbol) => {
                complaint(format!("holds the bare symbol `{}`", printer::brief(symbol)))
                    .help("make an identifier with `syntax` or `datum->syntax`")
            }
            Unfit::TooDeep(_) => complaint("nests too deeply".into()),
        }
    }

    /// The macro that the right-hand side of a syntax definition makes, and its lasting form.
    pub fn transformer(&mut self, form: &Syntax) -> Result<(Macro, Meaning)> {
        let expand = |this: &mut Expander, form: &Syntax| {
            let (form, keyword) = this.expand_head(form.clone(), &Wrap::default(), &mut 0)?;
            if let Some(keyword) = keyword.filter(|it| matches!(it.kind, Kind::SyntaxRules))
                && let Some(rules) =
                    this.rules(&Use::new(keyword, form.clone(), this.context.span, None)?)?
            {
                return Ok((Macro::Rules(rules[..].into()), Meaning::Rules(rules)));
            }
            let code = this.expression(&form)?;
            let value = this.evaluate(&code, &form)?;
            let transformer = this.macro_of(value);
            if let Macro::Value(root) = transformer
                && *this.registry.instances.cx.root(root) == value
                && !this.context.policy.binds_any_value
            {
                let message = format!(
                    "a transformer must be a procedure, but this is {}",
                    printer::brief(value)
                );
                return Err(this.error(&form, message));
            }
            Ok((transformer, Meaning::Transformer(code)))
        };
        self.one_phase_up(form, |this, form| this.nested(form.span, |this| expand(this, form)))
    }

    /// A label for what `label` is, but with `fence` around all that it introduces if it is a macro.
    pub fn fenced_macro(&mut self, label: Label, fence: Rc<Rib>, is_top: bool) -> Label {
        if !matches!(self.registry.bindings.get(&label), Some(Binding::Macro(_))) {
            return label;
        }
        let fenced = self.new_label(is_top);
        self.notes().into_iter().for_each(|notes| notes.synonyms.push((fenced, label)));
        self.unit
            .meanings
            .extend(is_top.then(|| (fenced.index, Meaning::Fenced(label, Rc::clone(&fence)))));
        self.registry.bindings.insert(fenced, Binding::Macro(Macro::Fenced(label, fence)));
        fenced
    }

    /// The macro that `code` makes. Errors point at `form`.
    pub fn evaluate_transformer(&mut self, code: &Expr, form: &Syntax) -> Result<Macro> {
        self.evaluate(code, form).map(|value| self.macro_of(value))
    }

    /// What a keyword is, if it is bound to `value`.
    pub(super) fn macro_of(&mut self, value: Value) -> Macro {
        let cx = &mut self.registry.instances.cx;
        let mut unwrap = |wrapper: Standard| {
            let wrapper = wrapper.record_type(cx).value();
            value.as_record().filter(|record| record.is_a(wrapper))?.get(0)
        };
        let inner = unwrap(Standard::VariableTransformer);
        match (unwrap(Standard::CompileTimeValue), inner) {
            (Some(value), _) => Macro::Value(cx.new_root(value)),
            (_, None) if value.as_closure().is_none() => Macro::Value(cx.new_root(value)),
            _ => Macro::Procedure {
                procedure: cx.new_root(inner.unwrap_or(value)),
                handles_set: inner.is_some(),
            },
        }
    }
}

/// Puts a macro use's mark, and in a body its rib, on what the macro introduces.
struct Introduce {
    wrap: Wrap,
    /// The last wrap that it was put around, and the result; most of a template has one wrap.
    last: Option<(Wrap, Wrap)>,
}

impl Introduce {
    fn apply(&mut self, part: &Syntax) -> Syntax {
        let known = self.last.take().filter(|(inner, _)| inner.is(&part.wrap));
        let (_, outer) = self
            .last
            .insert(known.unwrap_or_else(|| (part.wrap.clone(), self.wrap.around(&part.wrap))));
        part.with_wrap(outer.clone())
    }
}

/// For the templates of `syntax-rules`.
impl Builder for Introduce {
    type Output = Syntax;

    fn literal(&mut self, part: &Syntax) -> Syntax {
        self.apply(part)
    }

    fn matched(&mut self, contents: &Match) -> Option<Syntax> {
        match contents {
            Match::One(Term::Syntax(syntax)) => Some(syntax.clone()),
            _ => None,
        }
    }

    fn list(&mut self, items: Vec<Syntax>, tail: Option<Syntax>, span: Option<Span>) -> Syntax {
        Syntax::dotted(items, tail, span)
    }

    fn vector(&mut self, items: Vec<Syntax>, span: Option<Span>) -> Syntax {
        Syntax::new(Form::Vector(items), span)
    }
}
