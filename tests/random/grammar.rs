//! Reads the rules under `grammar/`. `README.md` explains their notation.

use std::sync::LazyLock;

use crate::types::Type;

const SOURCES: [&str; 9] = [
    include_str!("grammar/literals.txt"),
    include_str!("grammar/primitives.txt"),
    include_str!("grammar/forms.txt"),
    include_str!("grammar/binders.txt"),
    include_str!("grammar/reentry.txt"),
    include_str!("grammar/nans.txt"),
    include_str!("grammar/groups.txt"),
    include_str!("grammar/scripts.txt"),
    include_str!("grammar/wide.txt"),
];

/// The compiler changes its ways above 5 and 16 arguments, 32 live variables and 128 steps.
const WIDTHS: [usize; 9] = [6, 15, 17, 31, 33, 48, 70, 130, 260];

/// A rule with one of these knows what it must compute.
const CHECKS: [&str; 2] = ["(expect ", "(replay "];

pub static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| SOURCES.into_iter().flat_map(rules).collect());

pub struct Rule {
    pub section: &'static str,
    /// In a binder's section: the types of its first argument for which the rule holds, or all.
    pub only_for: Vec<Type>,
    pub weight: usize,
    /// How often a wide form repeats its parts.
    pub width: Option<usize>,
    pub result: &'static str,
    pub effect: &'static str,
    pub checks_itself: bool,
    pub template: Vec<Part>,
}

pub enum Part {
    Text(&'static str),
    /// Any one of these texts.
    Choice(Vec<&'static str>),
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
            Part::Text(_) | Part::Choice(_) => None,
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
    let mut rules = Vec::new();
    let mut heading = Vec::new();
    for line in joined_lines(source) {
        let mut rest: &'static str = line.leak();
        if let Some(words) = rest.strip_prefix("== ") {
            heading = words.split(' ').collect();
            continue;
        }
        let [weight, result, effect] = [(); 3].map(|()| {
            let (column, after) = rest.split_once(' ').expect("a rule has four columns");
            rest = after.trim_start();
            column
        });
        let weight: usize = weight.parse().expect("a rule starts with its weight");
        let rule = |weight, width, template| Rule {
            section: heading[0],
            only_for: heading[1..].to_vec(),
            weight,
            width,
            result,
            effect,
            checks_itself: CHECKS.iter().any(|check| rest.contains(check)),
            template: parts(template),
        };
        match heading[0] {
            // A line of literals is a rule for each, unless it is one choice.
            "literal" if !rest.starts_with('{') => {
                rules.extend(rest.split(" | ").map(|text| rule(weight, None, text)))
            }
            // The wider a form is, the rarer, so that each width costs about the same to compile.
            "wide" => rules.extend(WIDTHS.map(|width| {
                rule(weight * 1000 / width, Some(width), widened(rest, width).leak())
            })),
            _ => rules.push(rule(weight, None, rest)),
        }
    }
    rules
}

/// The headings and rules, each with the indented lines that continue it.
fn joined_lines(source: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
        if line.starts_with(' ') {
            let rule = lines.last_mut().expect("an indented line continues a rule");
            rule.push(' ');
            rule.push_str(line.trim());
        } else {
            lines.push(line.to_owned());
        }
    }
    lines
}

/// `template`, with each `<< … >>` written out `width` times.
fn widened(mut template: &str, width: usize) -> String {
    let mut text = String::new();
    while let Some((before, rest)) = template.split_once("<< ") {
        let (repeated, after) = rest.split_once(" >>").expect("a repetition ends");
        let copy =
            |i: usize| repeated.replace("%i", &i.to_string()).replace("%j", &(i + 1).to_string());
        text += before;
        text += &(0..width).map(copy).collect::<Vec<_>>().join(" ");
        template = after;
    }
    (text + template).replace("%n", &width.to_string())
}

fn parts(mut text: &'static str) -> Vec<Part> {
    let mut parts = Vec::new();
    while let Some(open) = text.find(['{', '[']) {
        let close = text.find(['}', ']']).expect("a hole ends");
        let inside = &text[open + 1..close];
        parts.push(Part::Text(&text[..open]));
        parts.push(if inside.contains(" | ") {
            Part::Choice(inside.split(" | ").collect())
        } else {
            let mut words = inside.split(' ');
            Part::Hole(Hole {
                is_operand: text[open..].starts_with('['),
                wanted: words.next().expect("a hole starts with its type"),
                modifiers: words.collect(),
            })
        });
        text = &text[close + 1..];
    }
    parts.push(Part::Text(text));
    parts
}
