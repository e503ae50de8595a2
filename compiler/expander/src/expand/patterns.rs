//! From the patterns and templates that a program writes to syntax with holes, which the runtime
//! matches and fills.

use cargo_scheme_runtime::syntax::{Form, Span, Syntax};

use super::keyword::is_keyword;
use super::name_of;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::Policy;
use crate::source::show;

/// Which identifiers are special in the clauses of one `syntax-rules` or `syntax-case`.
pub(crate) struct Conventions {
    pub policy: Policy,
    pub literals: Vec<Syntax>,
    /// What stands for `...`, if something else does.
    pub ellipsis: Option<Syntax>,
    /// For errors in forms that have no position.
    pub span: Option<Span>,
}

/// A pattern's variables with their ellipsis depths; the index is the hole.
pub(crate) type PatternVariables = Vec<(Syntax, usize)>;

impl Conventions {
    pub fn new(policy: Policy, span: Option<Span>) -> Conventions {
        Conventions { policy, literals: Vec::new(), ellipsis: None, span }
    }

    fn is_literal(&self, form: &Syntax) -> bool {
        self.literals.iter().any(|literal| literal.binds(form))
    }

    fn is_ellipsis(&self, form: &Syntax) -> bool {
        self.ellipsis.as_ref().map_or_else(|| is_keyword(form, "..."), |own| own.binds(form))
            && !self.is_literal(form)
    }

    fn is_wildcard(&self, form: &Syntax) -> bool {
        self.policy.has_wildcard && is_keyword(form, "_")
    }

    fn error(&self, at: &Syntax, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(message, at.span.or(self.span))
    }

    /// R7RS lets `syntax-rules` list `...` and `_` as literals, but R6RS does not let `syntax-case`.
    pub fn refuse_special_literals(&self) -> Result<()> {
        let special = self.literals.iter().find(|it| {
            is_keyword(it, "...") || (self.is_wildcard(it) && !self.policy.quotes_wildcard)
        });
        special.map_or(Ok(()), |literal| {
            Err(self.error(literal, format!("`{}` cannot be a literal", name_of(literal))))
        })
    }

    /// `pattern` with holes. Adds its variables, which are under `depth` ellipses, to `variables`.
    pub fn pattern(
        &self,
        pattern: &Syntax,
        depth: usize,
        variables: &mut PatternVariables,
    ) -> Result<Syntax> {
        let form = if let Some((items, tail)) = pattern.as_dotted() {
            let items = self.pattern_items(&items, depth, variables)?;
            Form::List(items, tail.map(|tail| self.pattern(&tail, depth, variables)).transpose()?)
        } else if let Some(items) = pattern.as_vector() {
            Form::Vector(self.pattern_items(&items, depth, variables)?)
        } else if self.policy.matches_namesakes && self.is_literal(pattern) {
            Form::Namesake(pattern.clone())
        } else if pattern.as_identifier().is_none() || self.is_literal(pattern) {
            return Ok(pattern.clone());
        } else if self.is_ellipsis(pattern) {
            return Err(self.error(pattern, "`...` is misplaced in this pattern"));
        } else if self.is_wildcard(pattern) {
            Form::Hole(None)
        } else if variables.iter().any(|(other, _)| other.binds(pattern)) {
            return Err(
                self.error(pattern, format!("`{}` appears twice in one pattern", name_of(pattern)))
            );
        } else {
            variables.push((pattern.clone(), depth));
            Form::Hole(Some(variables.len() - 1))
        };
        Ok(Syntax::new(form, None))
    }

    fn pattern_items(
        &self,
        items: &[Syntax],
        depth: usize,
        variables: &mut PatternVariables,
    ) -> Result<Vec<Syntax>> {
        // Only the first ellipsis repeats; any other is met as a pattern, and refused.
        let ellipsis = (1..items.len()).find(|&index| self.is_ellipsis(&items[index]));
        let mut patterns = Vec::new();
        for (index, item) in items.iter().enumerate().filter(|(index, _)| Some(*index) != ellipsis)
        {
            if Some(index + 1) == ellipsis {
                let first = variables.len();
                let each = self.pattern(item, depth + 1, variables)?;
                let holes = (first..variables.len()).map(|hole| (hole, hole)).collect();
                patterns.push(Syntax::new(Form::Repeat(each, holes), None));
            } else {
                patterns.push(self.pattern(item, depth, variables)?);
            }
        }
        Ok(patterns)
    }
}

/// Where a template gets the contents of its holes.
pub(crate) trait Holes {
    /// The hole and the ellipsis depth of `identifier`, if it is a pattern variable.
    fn variable(&mut self, identifier: &Syntax) -> Result<Option<(usize, usize)>>;
    /// A hole that nothing else uses.
    fn spare(&mut self) -> usize;
}

pub(crate) struct Template<'a> {
    conventions: &'a Conventions,
    holes: &'a mut dyn Holes,
    /// For each ellipsis around the current part, outermost first, the holes that it steps through.
    repeats: Vec<Vec<(usize, usize)>>,
    /// How many `(... template)` have been unwrapped.
    escapes: usize,
}

impl<'a> Template<'a> {
    /// `template` with holes. It may have some already, from `quasisyntax`.
    pub fn compile(
        conventions: &'a Conventions,
        holes: &'a mut dyn Holes,
        template: &Syntax,
    ) -> Result<Syntax> {
        Template { conventions, holes, repeats: Vec::new(), escapes: 0 }.part(template, false)
    }

    fn part(&mut self, part: &Syntax, is_escaped: bool) -> Result<Syntax> {
        let escapes = self.escapes;
        let form = if let Some((items, tail)) = part.as_dotted() {
            if let ([first, inner], None, false) = (&items[..], &tail, is_escaped)
                && self.conventions.is_ellipsis(first)
            {
                self.escapes += 1;
                return self.part(inner, true);
            }
            let items = self.items(&items, is_escaped)?;
            Form::List(items, tail.map(|tail| self.part(&tail, is_escaped)).transpose()?)
        } else if let Some(items) = part.as_vector() {
            Form::Vector(self.items(&items, is_escaped)?)
        } else if part.as_identifier().is_none() {
            return Ok(part.clone());
        } else if let Some((hole, depth)) = self.holes.variable(part)? {
            Form::Hole(Some(self.element(part, hole, depth)?))
        } else if !is_escaped && self.conventions.is_ellipsis(part) {
            return Err(self.conventions.error(part, "`...` is misplaced in this template"));
        } else {
            return Ok(part.clone());
        };
        let compiled = Syntax::new(form, part.span);
        Ok(if compiled.has_holes() || self.escapes != escapes { compiled } else { part.clone() })
    }

    fn items(&mut self, mut items: &[Syntax], is_escaped: bool) -> Result<Vec<Syntax>> {
        let mut compiled = Vec::new();
        while let Some(item) = items.split_off_first() {
            let ellipses = items
                .iter()
                .take_while(|next| !is_escaped && self.conventions.is_ellipsis(next))
                .count();
            self.repeats.resize(self.repeats.len() + ellipses, Vec::new());
            let mut each = self.part(item, is_escaped)?;
            for ellipsis in &items[..ellipses] {
                let holes =
                    self.repeats.pop().filter(|holes| !holes.is_empty()).ok_or_else(|| {
                        self.conventions.error(
                            ellipsis,
                            format!(
                                "`{}` holds no pattern variable for this `...` to repeat",
                                show(item)
                            ),
                        )
                    })?;
                each = Syntax::new(Form::Repeat(each, holes), None);
            }
            compiled.push(each);
            items = &items[ellipses..];
        }
        Ok(compiled)
    }

    /// The hole that holds one element of a variable. The innermost `depth` ellipses step through it.
    fn element(&mut self, variable: &Syntax, mut hole: usize, depth: usize) -> Result<usize> {
        let Some(outermost) = self.repeats.len().checked_sub(depth) else {
            let message =
                format!("`{}` needs as many `...` after it as in its pattern", name_of(variable));
            return Err(self.conventions.error(variable, message));
        };
        for repeat in &mut self.repeats[outermost..] {
            let known =
                repeat.iter().find(|(sequence, _)| *sequence == hole).map(|(_, element)| *element);
            hole = known.unwrap_or_else(|| {
                let element = self.holes.spare();
                repeat.push((hole, element));
                element
            });
        }
        Ok(hole)
    }
}
