//! A generated program, and the one file that holds any number of them.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use crate::layout;
use crate::types::{Effect, Type};

/// Follows the number in each generated name, where a file of many programs tells them apart.
pub const NAME_END: char = '@';

/// The libraries of a program. Each imports those before it.
pub const MODULES: [&str; 3] = ["lower", "upper", "main"];

pub const PORTABLE: &str = include_str!("support/portable.sld");
pub const PORTABLE_IN_CHEZ: &str = include_str!("support/portable.chezscheme.sls");
const PRELUDE: &str = include_str!("support/prelude.sls");
const CHECKS: &str = include_str!("support/checks.sls");

const IMPORTS: &str = "(except (rnrs) + - * / round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor \
    eqv? equal? memv member assv assoc case make-eqv-hashtable equal-hash letrec) \
    (rnrs mutable-pairs) (rnrs mutable-strings) (only (rnrs r5rs) quotient remainder modulo) \
    (portable) (prelude) (checks)";

#[derive(Clone)]
pub struct Expression {
    /// The type and effect that its place allows.
    pub wanted: Type,
    pub allowed: Effect,
    /// How many offers were in scope, and which of them it took.
    pub scope: usize,
    pub offer: Option<usize>,
    /// The numbers of the names that were made for it.
    pub names: Range<usize>,
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    Text(String),
    Inner(Expression),
}

impl Expression {
    pub fn text(&self) -> String {
        let text = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Inner(inner) => inner.text(),
        };
        self.pieces.iter().map(text).collect()
    }
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    /// Each with its index in [`MODULES`].
    pub definitions: Vec<(usize, Expression)>,
    /// What it runs. Each goes on although the one before it raised.
    pub steps: Vec<Expression>,
    /// The forms that follow those, at the top level of the script.
    pub top_level: Option<Expression>,
    /// The simplest expression of each type.
    pub simplest: Vec<(Type, String)>,
}

impl Program {
    /// The text of each module and of the top level, without the definitions that nothing uses.
    pub fn modules(&self) -> [String; 4] {
        let steps: String =
            self.steps.iter().map(|it| format!(" (lambda () {})", it.text())).collect();
        let mut modules = <[String; 4]>::default();
        // Chez reads a script form by form, so a continuation holds the rest of only one form.
        let top_level = self.top_level.as_ref().map(Expression::text).unwrap_or_default();
        modules[3] = format!("(begin (program{NAME_END}) {top_level} (finish))");
        modules[2] = format!("(define (program{NAME_END}) (run {}{steps}))", self.seed);
        for (module, definition) in self.definitions.iter().rev() {
            if modules.iter().any(|text| mentions(text, &definition.names)) {
                modules[*module].insert_str(0, &definition.text());
            }
        }
        modules
    }
}

/// The generated names in `text`, each with its number.
fn names(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.split([' ', '(', ')', ',']).filter_map(|word| {
        let (stem, _) = word.split_once(NAME_END)?;
        Some((word, stem.rsplit(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?))
    })
}

pub fn mentions(text: &str, numbers: &Range<usize>) -> bool {
    names(text).any(|(_, number)| numbers.contains(&number))
}

/// A script that runs each of `programs`, which prints one line. `portable` declares that library.
pub fn script(programs: &[Program], portable: &str) -> String {
    let mut bodies = <[String; 3]>::default();
    let mut exports = <[String; 3]>::default();
    let mut top_level = String::new();
    for (index, program) in programs.iter().enumerate() {
        let suffix = if programs.len() == 1 { String::new() } else { format!(".{index}") };
        let modules = program.modules();
        for (module, text) in modules[..MODULES.len()].iter().enumerate() {
            let is_own = |number: &usize| {
                program
                    .definitions
                    .iter()
                    .any(|(home, it)| *home == module && it.names.contains(number))
            };
            let used_later = modules[module + 1..].iter().flat_map(|text| names(text));
            for (name, _) in used_later.filter(|it| is_own(&it.1)).collect::<BTreeSet<_>>() {
                write!(exports[module], " {}", name.replace(NAME_END, &suffix)).unwrap();
            }
            bodies[module] += &text.replace(NAME_END, &suffix);
        }
        write!(exports[2], " program{suffix}").unwrap();
        writeln!(top_level, "{}", layout::indented(&modules[3].replace(NAME_END, &suffix)))
            .unwrap();
    }

    let mut script = format!("{portable}\n{PRELUDE}\n{CHECKS}");
    let mut imports = IMPORTS.to_owned();
    for ((name, exports), body) in MODULES.iter().zip(exports).zip(bodies) {
        if !body.is_empty() {
            let library = format!("(library ({name}) (export{exports}) (import {imports}) {body})");
            write!(script, "\n{}\n", layout::indented(&library)).unwrap();
            write!(imports, " ({name})").unwrap();
        }
    }
    format!("{script}\n{}\n{top_level}", layout::indented(&format!("(import {imports})")))
}
