//! Guessing whether numbers are fixnums or flonums, to choose the fast path of generic arithmetic.
//!
//! What a value may be flows forward through the whole unit, from constants and primitives to
//! parameters and results. A variable that is used as an index, or stepped by a constant around a
//! loop, is taken for a fixnum unless a flonum reaches it. A wrong guess costs only time.

use cargo_scheme_expander::core::{Prim, Var};
use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Atom, Block, Call, Callee, Exit, Function, Item, Label, Operation, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    Fixnum,
    Flonum,
    /// One may well be a fixnum.
    Mixed,
    Unknown,
}

/// A set of the three below.
type Sources = u8;
const FIXNUM: Sources = 1;
const FLONUM: Sources = 2;
const ELSEWHERE: Sources = 4;

/// Primitives by the name of their function.
const GIVE_FIXNUMS: &str = "length vector_length string_length bytevector_length bytevector_u8_ref \
    char_to_integer quotient remainder modulo truncate_quotient truncate_remainder floor_quotient \
    floor_remainder euclid_quotient euclid_remainder bitwise_and bitwise_ior bitwise_xor \
    fx_add fx_subtract fx_multiply";
const GIVE_FLONUMS: &str = "inexact sqrt exp log sin cos tan asin acos atan fixnum_to_flonum fl_add \
    fl_subtract fl_multiply fl_divide fl_sqrt";
const ARITHMETIC: &str = "add subtract multiply divide negate square abs min max";
const INDEXING: &str =
    "vector_ref vector_set string_ref string_set bytevector_u8_ref bytevector_u8_set";

fn is_among(primitive: Prim, functions: &str) -> bool {
    functions.split(' ').any(|function| function == primitive.function)
}

/// Something that holds values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Var(Var),
    /// What a function returns.
    Result(usize),
    Slot(Item),
}

#[derive(Clone, Copy)]
enum Input {
    Place(Place),
    Given(Sources),
}

/// `to` may hold the result of arithmetic on `from`, or if there is just one, its value.
struct Flow {
    from: Vec<Input>,
    to: Place,
}

pub(super) struct Guesses {
    sources: FxHashMap<Place, Sources>,
    counters: FxHashSet<Place>,
}

impl Guesses {
    pub fn of(unit: UnitId, functions: &[Function]) -> Guesses {
        let (flows, parameters, steps, counters) = Default::default();
        let mut graph = Graph { unit, functions, current: 0, flows, parameters, steps, counters };
        for (index, Function { code, .. }) in functions.iter().enumerate() {
            graph.current = index;
            graph.parameters.insert(code.label, &code.parameters);
            graph.block(&code.body);
        }
        let mut guesses = Guesses { sources: FxHashMap::default(), counters: graph.counters };
        guesses.solve(&graph.flows);
        guesses
    }

    fn solve(&mut self, flows: &[Flow]) {
        let mut readers: FxHashMap<Place, Vec<&Flow>> = FxHashMap::default();
        for flow in flows {
            self.sources.insert(flow.to, 0);
            for input in &flow.from {
                if let Input::Place(place) = input {
                    readers.entry(*place).or_default().push(flow);
                }
            }
        }
        let mut pending: Vec<_> = flows.iter().rev().collect();
        while let Some(flow) = pending.pop() {
            let new = self.arithmetic(flow.from.iter().copied());
            let known = self.sources.entry(flow.to).or_default();
            if new & !*known != 0 {
                *known |= new;
                pending.extend(readers.get(&flow.to).into_iter().flatten());
            }
        }
    }

    fn sources(&self, input: Input) -> Sources {
        let place = match input {
            Input::Given(sources) => return sources,
            Input::Place(place) => place,
        };
        let sources = self.sources.get(&place).copied().unwrap_or(ELSEWHERE);
        if self.counters.contains(&place) { sources & FLONUM | FIXNUM } else { sources }
    }

    /// One flonum makes the result a flonum; it takes all operands to make it a fixnum.
    fn arithmetic(&self, operands: impl Iterator<Item = Input>) -> Sources {
        let (mut any, mut all) = (0, FIXNUM | ELSEWHERE);
        for sources in operands.map(|it| self.sources(it)) {
            any |= sources;
            all &= if sources & FIXNUM == 0 { sources } else { sources | ELSEWHERE };
        }
        any & FLONUM | all & any
    }

    pub fn for_operands(&self, primitive: Prim, operands: &[Atom]) -> Guess {
        let sources = |atom: &Atom| self.sources(input(*atom));
        let is_fixnum = |atom: &Atom| sources(atom) == FIXNUM;
        // Counters are compared with and added to their like, but scaled by anything.
        let is_counting = operands.iter().any(|it| it.var().is_some() && is_fixnum(it))
            && operands.iter().all(|it| sources(it) & FLONUM == 0)
            && !is_among(primitive, "multiply divide");
        if primitive.function == "inexact"
            || operands.iter().any(|it| sources(it) & !ELSEWHERE == FLONUM)
        {
            Guess::Flonum
        } else if is_counting || operands.iter().all(is_fixnum) {
            Guess::Fixnum
        } else if operands.iter().any(|it| sources(it) & FIXNUM != 0) {
            Guess::Mixed
        } else {
            Guess::Unknown
        }
    }
}

fn input(atom: Atom) -> Input {
    match atom {
        Atom::Var(var) => Input::Place(Place::Var(var)),
        Atom::Slot(slot) => Input::Place(Place::Slot(slot)),
        Atom::Immediate(value) if value.is_fixnum() => Input::Given(FIXNUM),
        Atom::Immediate(value) if value.as_immediate_flonum().is_some() => Input::Given(FLONUM),
        Atom::Captured(..) => Input::Given(ELSEWHERE),
        // Whatever else a variable holds, it is no operand of arithmetic then.
        Atom::Immediate(_) | Atom::Procedure(_) | Atom::Primitive(_) => Input::Given(0),
    }
}

struct Graph<'a> {
    unit: UnitId,
    functions: &'a [Function],
    current: usize,
    flows: Vec<Flow>,
    parameters: FxHashMap<Label, &'a [Var]>,
    /// The variables that are another plus or minus a constant.
    steps: FxHashMap<Var, Var>,
    counters: FxHashSet<Place>,
}

impl<'a> Graph<'a> {
    fn copy(&mut self, from: Input, to: Place) {
        self.flows.push(Flow { from: vec![from], to });
    }

    fn pass(&mut self, arguments: &[Atom], parameters: &[Var]) {
        // A function's context comes before its parameters.
        for (&argument, &parameter) in arguments.iter().rev().zip(parameters.iter().rev()) {
            self.copy(input(argument), Place::Var(parameter));
            if let Atom::Var(var) = argument
                && let Some(&stepped) = self.steps.get(&var)
                && parameters.contains(&stepped)
            {
                self.counters.insert(Place::Var(stepped));
            }
        }
    }

    fn call(&mut self, call: &Call, to: Place) {
        match call.callee {
            Callee::Known(Item { unit, index }) if unit == self.unit => {
                self.pass(&call.operands, &self.functions[index].code.parameters);
                self.copy(Input::Place(Place::Result(index)), to);
            }
            _ => self.copy(Input::Given(ELSEWHERE), to),
        }
    }

    fn block(&mut self, block: &'a Block) {
        for step in &block.steps {
            match step {
                Step::Do { result, operation, operands } => {
                    self.operation(*result, *operation, operands)
                }
                Step::Call { result, call } => self.call(call, Place::Var(*result)),
                Step::Branch { then, .. } => self.block(then),
                Step::Join { label, parameters, body } => {
                    self.parameters.insert(*label, parameters);
                    self.block(body);
                }
                Step::Poll(_) | Step::Cut(_) => {}
            }
        }
        match &block.exit {
            Exit::Return(atom) => self.copy(input(*atom), Place::Result(self.current)),
            Exit::TailCall(call) => self.call(call, Place::Result(self.current)),
            Exit::Jump(label, arguments) => self.pass(arguments, self.parameters[label]),
            Exit::Loop(inner, arguments) => {
                self.parameters.insert(inner.label, &inner.parameters);
                self.pass(arguments, &inner.parameters);
                self.block(&inner.body);
            }
            Exit::Raise(..) => {}
        }
    }

    fn operation(&mut self, result: Var, operation: Operation, operands: &[Atom]) {
        let to = Place::Var(result);
        match (operation, operands) {
            (Operation::Copy, &[atom]) => self.copy(input(atom), to),
            (Operation::ReadSlot(slot), _) => self.copy(Input::Place(Place::Slot(slot)), to),
            (Operation::WriteSlot(slot), &[atom]) => self.copy(input(atom), Place::Slot(slot)),
            (Operation::Primitive(primitive, _), _) => self.primitive(result, primitive, operands),
            _ => {}
        }
    }

    fn primitive(&mut self, result: Var, primitive: Prim, operands: &[Atom]) {
        let to = Place::Var(result);
        if is_among(primitive, GIVE_FIXNUMS) {
            self.copy(Input::Given(FIXNUM), to);
        } else if is_among(primitive, GIVE_FLONUMS) {
            self.copy(Input::Given(FLONUM), to);
        } else if is_among(primitive, ARITHMETIC) {
            self.flows.push(Flow { from: operands.iter().map(|&it| input(it)).collect(), to });
        }
        match *operands {
            [_, Atom::Var(index), ..] if is_among(primitive, INDEXING) => {
                self.counters.insert(Place::Var(index));
            }
            [Atom::Var(var), Atom::Immediate(step)] | [Atom::Immediate(step), Atom::Var(var)]
                if step.is_fixnum() && is_among(primitive, "add subtract") =>
            {
                self.steps.insert(result, var);
            }
            _ => {}
        }
    }
}
