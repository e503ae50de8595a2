//! What is in scope, as the rules that use it: a variable offers its own name, a procedure offers
//! calls of it, and a continuation offers jumps.

use crate::grammar::{RULES, Rule};
use crate::types::{Effect, Type, includes, is_expression};

/// The continuations that an expression may reach.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tether {
    Free,
    /// It jumps out, so it must not outlive the place that it jumps to, or it could loop.
    Exit,
    /// It may return several times, which the initialiser of a definition must not.
    Reentry,
}

/// What a rule's type and effect variables stand for.
#[derive(Clone, Default)]
pub struct Meanings(Vec<(&'static str, &'static str)>);

impl Meanings {
    pub fn get(&self, word: &str) -> Option<&'static str> {
        self.0.iter().find(|row| row.0 == word).map(|row| row.1)
    }

    pub fn set(&mut self, variable: &'static str, meaning: &'static str) {
        self.0.push((variable, meaning));
    }
}

#[derive(Clone)]
pub struct Offer {
    pub rule: &'static Rule,
    /// What the rule calls `$it`.
    pub name: String,
    pub meanings: Meanings,
    pub result: Type,
    pub effect: Effect,
    /// The most times that one use runs any one expression.
    pub cost: usize,
    pub tether: Tether,
    /// It is private to a library that has ended.
    pub is_hidden: bool,
}

impl Offer {
    pub fn new(rule: &'static Rule, name: &str, meanings: Meanings) -> Offer {
        let resolve = |word| meanings.get(word).unwrap_or(word);
        Offer {
            rule,
            name: name.to_owned(),
            result: resolve(rule.result),
            effect: Effect::named(resolve(rule.effect))
                .expect("a rule's third column is an effect"),
            cost: rule.holes().map(|hole| hole.repeats()).max().unwrap_or(1),
            tether: match rule.section {
                "exit" => Tether::Exit,
                "mark" => Tether::Reentry,
                _ => Tether::Free,
            },
            is_hidden: false,
            meanings,
        }
    }

    /// What `name` offers once the binder `section` has bound it.
    pub fn of_binder(section: &str, name: &str, arguments: &[&'static str]) -> Vec<Offer> {
        let meanings = Meanings(["A", "B", "C", "D"].into_iter().zip(arguments.to_vec()).collect());
        let holds = |rule: &&Rule| {
            let fits = |only: &Type| match only.strip_prefix('<') {
                Some(wide) => includes(wide, arguments[0]),
                None => *only == arguments[0],
            };
            rule.section == section && (rule.only_for.is_empty() || rule.only_for.iter().any(fits))
        };
        RULES.iter().filter(holds).map(|rule| Offer::new(rule, name, meanings.clone())).collect()
    }

    pub fn gives(&self, wanted: Type) -> bool {
        match self.result {
            "T" => is_expression(wanted),
            "S" => includes("any", wanted),
            result => includes(wanted, result),
        }
    }

    pub fn is_leaf(&self) -> bool {
        self.rule.holes().next().is_none()
    }
}
