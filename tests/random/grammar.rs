//! Reads the rules under `grammar/`. `README.md` explains their notation.

use std::sync::LazyLock;

use crate::types::Type;

const SOURCES: [&str; 4] = [
    include_str!("grammar/literals.txt"),
    include_str!("grammar/primitives.txt"),
    include_str!("grammar/forms.txt"),
    include_str!("grammar/binders.txt"),
];

pub static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| SOURCES.into_iter().flat_map(rules).collect());

pub struct Rule {
    pub section: &'static str,
    /// In a binder's section: the types of its first argument for which the rule holds, or all.
    pub only_for: Vec<Type>,
    pub weight: usize,
    pub result: &'static str,
    pub effect: &'static str,
    pub template: Vec<Part>,
}

pub enum Part {
    Text(&'static str),
    Hole(Hole),
}

pub struct Hole {
    /// Its turn among the rule's other operands is unspecified.
    pub is_operand: bool,
    pub wanted: &'static str,
    pub modifiers: Vec<&'static str>,
}

impl Rule {
    pub fn holes(&self) -> impl Iterator<Item = &Hole> {
        self.template.iter().filter_map(|part| match part {
            Part::Hole(hole) => Some(hole),
            Part::Text(_) => None,
        })
    }
}

impl Hole {
    /// How often it may run each time that its rule does.
    pub fn repeats(&self) -> usize {
        self.modifiers.iter().find_map(|word| word.strip_prefix('*')?.parse().ok()).unwrap_or(1)
    }
}

fn rules(source: &'static str) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    let mut heading = Vec::new();
    for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
        if let Some(words) = line.strip_prefix("== ") {
            heading = words.split(' ').collect();
        } else if line.starts_with(' ') {
            let rule = rules.last_mut().expect("an indented line continues a rule");
            rule.template.push(Part::Text(" "));
            rule.template.extend(parts(line.trim()));
        } else {
            let mut rest = line;
            let [weight, result, effect] = [(); 3].map(|()| {
                let (column, after) = rest.split_once(' ').expect("a rule has four columns");
                rest = after.trim_start();
                column
            });
            // A line of literals is a rule for each.
            let templates =
                if heading[0] == "literal" { rest.split(" | ").collect() } else { vec![rest] };
            rules.extend(templates.into_iter().map(|template| Rule {
                section: heading[0],
                only_for: heading[1..].to_vec(),
                weight: weight.parse().expect("a rule starts with its weight"),
                result,
                effect,
                template: parts(template),
            }));
        }
    }
    rules
}

fn parts(mut text: &'static str) -> Vec<Part> {
    let mut parts = Vec::new();
    while let Some(open) = text.find(['{', '[']) {
        let close = text.find(['}', ']']).expect("a hole ends on its line");
        let mut words = text[open + 1..close].split(' ');
        parts.push(Part::Text(&text[..open]));
        parts.push(Part::Hole(Hole {
            is_operand: text[open..].starts_with('['),
            wanted: words.next().expect("a hole starts with its type"),
            modifiers: words.collect(),
        }));
        text = &text[close + 1..];
    }
    parts.push(Part::Text(text));
    parts
}
