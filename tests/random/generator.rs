//! Grows a program from a seed, by filling the holes of rules with further rules.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::grammar::{Hole, Part, RULES};
use crate::program::{Expression, MODULES, NAME_END, Piece, Program};
use crate::rng::Rng;
use crate::scope::{Meanings, Offer, Tether};
use crate::types::{DATA, Effect, MUTABLE, Type, includes, is_expression};

/// Loops and calls may make an expression run about this often.
const MOST_RUNS: usize = 600;

/// How many programs in a hundred have forms at the top level of the script.
const SCRIPT_PERCENT: usize = 15;

/// One in this many of the forms that are chosen is a wide one.
const WIDE_RARITY: usize = 100;

/// Enough for the compiler to pack a frame, and still quick to compile.
const SELF_CHECK_WIDTH: usize = 33;

/// What every place is offered.
static STANDING: LazyLock<Vec<Offer>> = LazyLock::new(|| {
    let sections = ["literal", "primitive", "form", "wide"];
    let standing = RULES.iter().filter(|it| sections.contains(&it.section));
    standing.map(|rule| Offer::new(rule, "", Meanings::default())).collect()
});

/// A place for an expression.
#[derive(Clone, Copy)]
struct Place {
    wanted: Type,
    allowed: Effect,
    tether: Tether,
    /// How often it may run for each call of the procedure that it is in.
    runs: usize,
    /// About how many rules to spend on it.
    size: usize,
}

/// One use of a rule.
struct Instance {
    meanings: Meanings,
    names: HashMap<&'static str, String>,
    /// Of the procedure bodies so far, which pass them on to the names that the rule binds.
    cost: usize,
    tether: Tether,
}

struct Generator {
    rng: Rng,
    scope: Vec<Offer>,
    names: usize,
    /// The most that the procedure being generated has reached of each.
    cost: usize,
    tether: Tether,
}

pub fn program(seed: u64, size: usize) -> Program {
    let (mut generator, mut program) = Generator::start(seed);
    for module in 0..MODULES.len() {
        generator.leave_library();
        for _ in 0..1 + generator.rng.below(2) {
            let place = Place::outermost("define", Effect::Reads, size / 6);
            program.definitions.push((module, generator.expression(place)));
        }
    }
    for _ in 0..2 {
        program.steps.push(generator.expression(Place::outermost("many", Effect::Jumps, size / 3)));
    }
    if generator.rng.percent(SCRIPT_PERCENT) {
        generator.leave_library();
        let place = Place::outermost("script", Effect::Jumps, size / 4);
        program.top_level = Some(generator.expression(place));
    }
    program
}

/// For each rule that checks itself, a program that is one use of it, with leaves in its holes.
pub fn self_checks() -> Vec<Program> {
    let rules = STANDING.iter().filter(|it| it.rule.checks_itself);
    let rules = rules.filter(|it| it.rule.width.is_none_or(|width| width == SELF_CHECK_WIDTH));
    let program = |(offer, seed): (&Offer, u64)| {
        let (mut generator, mut program) = Generator::start(seed);
        let is_script = offer.result == "script";
        let place = Place::outermost(if is_script { "script" } else { "many" }, Effect::Jumps, 0);
        let expression = generator.expression_by((None, offer.clone()), place.wanted, place);
        if is_script {
            program.top_level = Some(expression);
        } else {
            program.steps.push(expression);
        }
        program
    };
    rules.zip(0..).map(program).collect()
}

impl Place {
    fn outermost(wanted: Type, allowed: Effect, size: usize) -> Place {
        Place { wanted, allowed, tether: Tether::Reentry, runs: 1, size }
    }
}

impl Generator {
    /// The program so far defines a constant of each mutable type, so that every type has an inert
    /// expression.
    fn start(seed: u64) -> (Generator, Program) {
        let mut generator = Generator {
            rng: Rng(seed),
            scope: Vec::new(),
            names: 0,
            cost: 1,
            tether: Tether::Free,
        };
        let definitions = MUTABLE.iter().map(|wanted| (0, generator.constant(wanted))).collect();
        let leaves = generator.scope.iter().chain(STANDING.iter()).filter(|it| it.is_leaf());
        let simplest = leaves.filter_map(|offer| match offer.rule.template[..] {
            [Part::Text(text)] => Some((offer.result, text.replace("$it", &offer.name))),
            _ => None,
        });
        let simplest = simplest.collect();
        (generator, Program { seed, definitions, steps: Vec::new(), top_level: None, simplest })
    }

    fn constant(&mut self, wanted: Type) -> Expression {
        let mut definition = self.expression(Place::outermost(wanted, Effect::Reads, 0));
        let name = self.fresh_name(wanted);
        self.scope.extend(Offer::of_binder("constant", &name, &[wanted]));
        definition.pieces.insert(0, Piece::Text(format!("(define {name} ")));
        definition.pieces.push(Piece::Text(")".to_owned()));
        Expression { wanted: "define", names: definition.names.start..self.names, ..definition }
    }

    /// No library may export a variable that it assigns.
    fn leave_library(&mut self) {
        for offer in &mut self.scope {
            offer.is_hidden |= ["variable", "hook"].contains(&offer.rule.section);
        }
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}{NAME_END}", self.names - 1)
    }

    fn expression(&mut self, place: Place) -> Expression {
        let wanted = self.narrow(place.wanted);
        let chosen = self.choose(Place { wanted, ..place });
        self.expression_by(chosen, wanted, place)
    }

    /// Fills `place` by an offer that `choose` could give for the type `wanted`.
    fn expression_by(
        &mut self,
        (index, offer): (Option<usize>, Offer),
        wanted: Type,
        place: Place,
    ) -> Expression {
        let (scope, first_name) = (self.scope.len(), self.names);
        self.cost = self.cost.max(place.runs * offer.cost);
        self.tether = self.tether.max(offer.tether);
        let pieces = self.instantiate(offer, Place { wanted, ..place });
        if wanted != "define" {
            self.scope.truncate(scope);
        }
        let names = first_name..self.names;
        Expression {
            wanted: place.wanted,
            allowed: place.allowed,
            scope,
            offer: index,
            names,
            pieces,
        }
    }

    /// Often asks for less than a wide type allows, so that the rarer types get their turn.
    fn narrow(&mut self, wanted: Type) -> Type {
        let narrower = self.rng.pick(DATA);
        let fits = includes(if wanted == "many" { "any" } else { wanted }, narrower);
        if fits && self.rng.percent(50) { narrower } else { wanted }
    }

    /// An offer that suits `place`, and its index if it is from the scope.
    fn choose(&mut self, place: Place) -> (Option<usize>, Offer) {
        let has_leaves = is_expression(place.wanted);
        loop {
            let wants_leaf = place.size <= 1 && has_leaves;
            let section = match (wants_leaf, self.rng.below(100)) {
                (true, 0..85) | (false, 0..40) => None,
                (true, _) => Some("literal"),
                (false, share) if share < 45 + 3 * place.size.min(15) => {
                    Some(if self.rng.below(WIDE_RARITY) == 0 { "wide" } else { "form" })
                }
                (false, _) => Some("primitive"),
            };
            let offers = if section.is_some() { &STANDING[..] } else { &self.scope[..] };
            let suits = |offer: &Offer| {
                section.is_none_or(|section| section == offer.rule.section)
                    && offer.is_leaf() == wants_leaf
                    && !offer.is_hidden
                    && offer.effect <= place.allowed
                    && offer.tether <= place.tether
                    && (offer.cost == 1 || offer.cost * place.runs <= MOST_RUNS)
                    && offer.gives(place.wanted)
            };
            // The chosen one so far gives way to each later one by that one's share of the weight.
            let (mut chosen, mut total) = (None, 0);
            for (index, offer) in offers.iter().enumerate().filter(|(_, offer)| suits(offer)) {
                let nearness = if section.is_none() { 1 + 4 * index / offers.len() } else { 1 };
                total += offer.rule.weight * nearness;
                if self.rng.below(total) < offer.rule.weight * nearness {
                    chosen = Some(index);
                }
            }
            // A scope with little to offer would otherwise be asked for the same thing each time.
            let is_ample = section.is_some() || wants_leaf || self.rng.below(120) < total;
            if let Some(index) = chosen.filter(|_| is_ample) {
                return (section.is_none().then_some(index), offers[index].clone());
            }
            if !wants_leaf && self.rng.percent(5) && has_leaves {
                return self.choose(Place { size: 0, ..place });
            }
        }
    }

    fn instantiate(&mut self, offer: Offer, place: Place) -> Vec<Piece> {
        let names = HashMap::from([("it", offer.name)]);
        let mut instance =
            Instance { meanings: offer.meanings, names, cost: 1, tether: Tether::Free };
        instance.meanings.set("T", place.wanted);
        instance.meanings.set("S", place.wanted);

        // Either one operand does as it likes and the rest are inert, or all of them only read.
        let holes: Vec<_> = offer.rule.holes().collect();
        let operands: Vec<_> = (0..holes.len()).filter(|&index| holes[index].is_operand).collect();
        let has_leader =
            place.allowed > Effect::Reads && (operands.len() == 1 || self.rng.percent(70));
        let leader = (has_leader && !operands.is_empty()).then(|| self.rng.pick(&operands));
        let follower = if has_leader { Effect::Inert } else { place.allowed.min(Effect::Reads) };

        let share = |(index, hole): (usize, &&Hole)| {
            let is_major =
                hole.wanted == "T" || hole.modifiers.contains(&"body") || leader == Some(index);
            if hole.wanted == "then" {
                0
            } else {
                (1 + self.rng.below(4)) * if is_major { 3 } else { 1 }
            }
        };
        let shares: Vec<_> = holes.iter().enumerate().map(share).collect();
        let total = shares.iter().sum::<usize>().max(1);

        let mut pieces = Vec::new();
        let mut index = 0;
        for part in &offer.rule.template {
            match part {
                Part::Text(text) => pieces.push(Piece::Text(self.spell(text, &mut instance))),
                Part::Choice(texts) => {
                    let text = self.rng.pick(texts);
                    pieces.push(Piece::Text(self.spell(text, &mut instance)));
                }
                Part::Hole(hole) => {
                    let follows = hole.is_operand && leader != Some(index);
                    let allowed = if follows { follower } else { place.allowed };
                    let size = (place.size.saturating_sub(1) * shares[index]).div_ceil(total);
                    let filled = self.fill(hole, Place { allowed, size, ..place }, &mut instance);
                    pieces.extend(filled.map(Piece::Inner));
                    index += 1;
                }
            }
        }
        pieces
    }

    fn fill(
        &mut self,
        hole: &Hole,
        mut place: Place,
        instance: &mut Instance,
    ) -> Option<Expression> {
        let scope = self.scope.len();
        let is_body = hole.modifiers.contains(&"body");
        if is_body {
            place = Place { allowed: Effect::Jumps, runs: 1, ..place };
        }
        place.runs *= hole.repeats();
        for &word in &hole.modifiers {
            match word {
                "once" => place.tether = place.tether.min(Tether::Exit),
                "free" => place.tether = Tether::Free,
                _ if word.starts_with('$') => self.bind(word, place.allowed, instance),
                _ => {
                    let cap = Effect::named(self.resolve(word, instance));
                    place.allowed = place.allowed.min(cap.unwrap_or(Effect::Jumps));
                }
            }
        }
        if hole.wanted == "then" {
            return None;
        }
        place.wanted = self.resolve(hole.wanted, instance);
        let outer = (self.cost, self.tether);
        if is_body {
            (self.cost, self.tether) = (1, Tether::Free);
        }
        let mut expression = self.expression(place);
        if place.allowed >= Effect::Writes {
            expression = self.noting_unused(scope, expression);
        }
        if is_body {
            instance.cost = instance.cost.max(self.cost);
            instance.tether = instance.tether.max(self.tether);
            (self.cost, self.tether) = outer;
        }
        if place.wanted != "define" {
            self.scope.truncate(scope);
        }
        Some(expression)
    }

    /// Prints the variables from `scope` on that `expression` ignores, or a wrong value would go
    /// unseen. Some are left dead, for the optimiser to drop.
    fn noting_unused(&mut self, scope: usize, mut expression: Expression) -> Expression {
        let text = expression.text();
        for (index, offer) in self.scope.iter().enumerate().skip(scope) {
            let is_datum = matches!(offer.rule.template[..], [Part::Text("$it")])
                && includes("any", offer.result);
            if is_datum && !text.contains(&offer.name) && self.rng.percent(80) {
                let noted =
                    Expression { pieces: Vec::new(), offer: Some(index), ..expression.clone() };
                let note = Piece::Text(format!("(begin (note {}) ", offer.name));
                let pieces = vec![note, Piece::Inner(expression), Piece::Text(")".to_owned())];
                expression = Expression { pieces, ..noted };
            }
        }
        expression
    }

    /// Brings `$name:type`, `$name!type` or `$name=binder,argument,…` into scope.
    fn bind(&mut self, word: &'static str, allowed: Effect, instance: &mut Instance) {
        let split = word.find([':', '!', '=']).expect("a binding has a type or a binder");
        let name = self.spell(&word[..split], instance);
        let mut words = word[split + 1..].split(',');
        let binder = match &word[split..=split] {
            "=" => words.next().expect("a binder has a name"),
            // Making a variable's location is not inert.
            "!" if allowed > Effect::Inert && self.rng.percent(40) => "variable",
            _ => "value",
        };
        let arguments: Vec<_> = words.map(|word| self.resolve(word, instance)).collect();
        for offer in Offer::of_binder(binder, &name, &arguments) {
            let (cost, tether) = match binder {
                "value" | "variable" => (offer.cost, offer.tether),
                _ => (offer.cost * instance.cost, offer.tether.max(instance.tether)),
            };
            self.scope.push(Offer { cost, tether, ..offer });
        }
    }

    /// What `word` means. A type or effect variable gets its meaning where it is first met.
    fn resolve(&mut self, word: &'static str, instance: &mut Instance) -> &'static str {
        if let Some(meaning) = instance.meanings.get(word) {
            return meaning;
        }
        let wanted = instance.meanings.get("T").expect("an instance knows its place");
        let meaning = match word {
            "E" => {
                self.rng.pick(&["inert", "reads", "writes", "writes", "jumps", "jumps", "jumps"])
            }
            "P" if self.rng.percent(25) => self.rng.pick(&["fn", "thunk"]),
            "R" if self.rng.percent(25) => self.rng.pick(&["two", "two", "many", "do"]),
            "U" | "V" if DATA.contains(&wanted) && self.rng.percent(45) => wanted,
            "P" | "R" | "U" | "V" | "W" => self.rng.pick(DATA),
            _ => return word,
        };
        instance.meanings.set(word, meaning);
        meaning
    }

    /// `text`, with this instance's own name for each `$name`.
    fn spell(&mut self, text: &'static str, instance: &mut Instance) -> String {
        let mut parts = text.split('$');
        let mut spelt = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let end = part.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(part.len());
            let (stem, rest) = part.split_at(end);
            spelt += instance.names.entry(stem).or_insert_with(|| self.fresh_name(stem));
            spelt += rest;
        }
        spelt
    }
}
