//! What the text of a definition says to a reader: how to call it, and its comment.
//!
//! The index has told where a name is defined. The form around that is judged by its looks, so a macro
//! such as `define-inline` is understood if it is shaped like `define`.

use cargo_scheme_runtime::syntax::Syntax;

use crate::cli::lsp::workspace::text::{Text, head_of, parts_of};

pub struct DefinitionForm<'t> {
    text: &'t Text,
    pub form: Syntax,
    /// What follows the name in each way to call it.
    parameters: Vec<String>,
}

pub fn is_definition(form: &Syntax) -> bool {
    head_of(form).contains("define") || head_of(form).starts_with("def")
}

fn is_record(form: &Syntax) -> bool {
    is_definition(form) && ["record", "struct"].iter().any(|it| head_of(form).contains(it))
}

/// Which of the parts of `whole` this is.
fn place_in(whole: &Syntax, part: &Syntax) -> Option<usize> {
    parts_of(whole).iter().position(|it| it.span == part.span)
}

impl<'t> DefinitionForm<'t> {
    /// For the name that is defined at `offset`. A parameter has none.
    pub fn at(text: &'t Text, offset: usize) -> Option<DefinitionForm<'t>> {
        let around = text.forms_around(offset);
        let with = |form: &Syntax, parameters| {
            Some(DefinitionForm { text, form: form.clone(), parameters })
        };
        if let Some(record) =
            around.iter().take(4).find(|it| is_definition(it)).filter(|it| is_record(it))
        {
            return with(record, Vec::from_iter(record_parameters(text, &around, record)));
        }
        let [name, parent, outer @ ..] = &around[..] else {
            return with(around.first()?, Vec::new());
        };
        let parts = parts_of(parent);
        match (place_in(parent, name)?, &parts[..]) {
            _ if name.as_identifier().is_none() => with(name, Vec::new()),
            (0, _)
                if outer
                    .first()
                    .is_some_and(|it| is_definition(it) && place_in(it, parent) == Some(1)) =>
            {
                let is_macro = head_of(&outer[0]).contains("syntax");
                let patterns =
                    parts_of(&outer[0]).last().filter(|_| is_macro).map(|it| patterns(text, it));
                with(
                    &outer[0],
                    patterns
                        .filter(|it| !it.is_empty())
                        .unwrap_or_else(|| vec![after_head(text, parent)]),
                )
            }
            (1, [_, _, bindings, ..]) if head_of(parent) == "let" => {
                let variables = parts_of(bindings).into_iter().filter_map(|it| it.head());
                with(parent, vec![variables.map(|it| format!(" {}", text.source(&it))).collect()])
            }
            (1, [.., value]) if is_definition(parent) => with(parent, parameters_of(text, value)),
            (0, [_, value]) if value.head().is_some() => with(parent, parameters_of(text, value)),
            _ => None,
        }
    }

    pub fn is_macro(&self) -> bool {
        ["syntax", "macro"].iter().any(|it| head_of(&self.form).contains(it))
    }

    pub fn is_record(&self) -> bool {
        is_record(&self.form)
    }

    /// Each way to call it, under `name`.
    pub fn calls(&self, name: &str) -> Vec<String> {
        self.parameters.iter().map(|parameters| format!("({name}{parameters})")).collect()
    }

    /// The lines of comment that stand right above it.
    pub fn comment(&self) -> String {
        let start = self.text.extent(&self.form).start;
        let own_line = self.text.line_of(start);
        if !self.text.content[self.text.line(own_line).0..start].trim().is_empty() {
            return String::new();
        }
        let above = (0..own_line).rev().map(|number| self.text.line(number).1.trim());
        let mut lines: Vec<_> = above.map_while(|line| line.strip_prefix(';')).collect();
        lines.reverse();
        // `;;>` marks documentation in Chibi's libraries.
        let bare = lines
            .iter()
            .map(|line| line.trim_start_matches(';'))
            .map(|it| it.strip_prefix('>').unwrap_or(it));
        Vec::from_iter(bare.map(|line| line.strip_prefix(' ').unwrap_or(line)))
            .join("\n")
            .trim()
            .into()
    }
}

/// Those of the procedure or the transformer that `value` makes.
fn parameters_of(text: &Text, value: &Syntax) -> Vec<String> {
    let parts = parts_of(value);
    match (head_of(value), &parts[..]) {
        ("lambda", [_, _, body]) if head_of(body) == "syntax-case" => patterns(text, body),
        ("lambda" | "opt-lambda", [_, list, ..]) => vec![formals(text, list, 0)],
        ("case-lambda", [_, clauses @ ..]) => {
            clauses.iter().filter_map(|clause| Some(formals(text, &clause.head()?, 0))).collect()
        }
        _ => patterns(text, value),
    }
}

fn patterns(text: &Text, transformer: &Syntax) -> Vec<String> {
    let parts = parts_of(transformer);
    let has_operand = parts.get(1).is_some_and(|it| it.as_identifier().is_some());
    let before_clauses = match head_of(transformer) {
        "syntax-rules" => 2 + usize::from(has_operand),
        "syntax-case" => 3,
        _ => return Vec::new(),
    };
    let patterns = parts.iter().skip(before_clauses).filter_map(Syntax::head);
    patterns.filter(|it| it.head().is_some()).map(|it| after_head(text, &it)).collect()
}

/// Those of a procedure that R7RS's `define-record-type` names. `around` starts with that name.
fn record_parameters(text: &Text, around: &[Syntax], record: &Syntax) -> Option<String> {
    let depth = around.iter().position(|it| it.span == record.span)?;
    let has_predicate = parts_of(record).get(3).is_some_and(|it| it.head().is_none());
    let clause = around[..depth].last().filter(|_| has_predicate)?;
    match (place_in(record, clause)?, place_in(clause, &around[0])) {
        (2, Some(0)) => Some(after_head(text, clause)),
        (3, None) => Some(" object".into()),
        (4.., Some(1)) => Some(" record".into()),
        (4.., Some(2)) => Some(" record value".into()),
        _ => None,
    }
}

fn after_head(text: &Text, list: &Syntax) -> String {
    formals(text, list, 1)
}

/// The items of `list` but for some at its start, each after a space and on one line.
fn formals(text: &Text, list: &Syntax, skipped: usize) -> String {
    let (items, tail) = list.as_dotted().unwrap_or((Vec::new(), Some(list.clone())));
    let items = items.iter().skip(skipped).map(|it| text.source(it));
    let words = items.chain(tail.iter().flat_map(|tail| [".", text.source(tail)]));
    words.flat_map(str::split_whitespace).flat_map(|word| [" ", word]).collect()
}
