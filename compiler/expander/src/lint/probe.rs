//! Whether a primitive refuses constant operands. The primitive itself is asked, in a heap of its
//! own, so there is no second list of types to keep right.
//!
//! An operand that is not known is played by a sample of each type in turn, until the primitive
//! takes one.

use std::rc::Rc;

use cargo_scheme_runtime::data::condition::Standard;
use cargo_scheme_runtime::io::input::Input;
use cargo_scheme_runtime::io::{Notation, printer};
use cargo_scheme_runtime::machine::{Cx, Settings, Stop};
use cargo_scheme_runtime::primitives::{Effect, procedure};
use cargo_scheme_runtime::reader;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::{Value, Vector};
use rustc_hash::FxHashMap;

use crate::core::{Constant, Expr, Prim};

/// Each is a datum, and the primitive that makes the sample of it, if it is not that itself.
const SAMPLES: [(&str, Option<&str>); 14] = [
    ("0", None),
    ("1.5", None),
    ("((a . b))", None),
    ("#(a)", None),
    ("\"a\"", Some("string-copy")),
    ("#\\a", None),
    ("little", None),
    ("#u8(0 0 0 0 0 0 0 0)", None),
    ("#&a", None),
    ("#t", None),
    ("\"a\"", Some("open-input-string")),
    ("#u8(0)", Some("open-input-bytevector")),
    ("", Some("open-output-string")),
    ("", Some("open-output-bytevector")),
];

/// A larger number could ask for long work, as the size of a vector or as an exponent.
const LARGEST_NUMBER: u64 = 4096;
const LONGEST_DATUM: usize = 1024;
const MOST_OPERANDS: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Immediate(Value),
    Symbol(Name),
    Datum(Rc<[u8]>),
    Procedure,
    /// By its index.
    Sample(usize),
}

impl Operand {
    pub fn of(expr: &Expr) -> Option<Operand> {
        Some(match expr {
            // These stand for a value that is still to come.
            Expr::Constant(Constant::Immediate(Value::UNDEFINED | Value::UNSPECIFIED)) => {
                return None;
            }
            Expr::Constant(Constant::Immediate(value)) => Operand::Immediate(*value),
            Expr::Constant(Constant::Symbol(name)) => Operand::Symbol(*name),
            Expr::Constant(Constant::Datum(bytes)) if bytes.len() <= LONGEST_DATUM => {
                Operand::Datum(Rc::clone(bytes))
            }
            Expr::Lambda(_) | Expr::Primitive(_) => Operand::Procedure,
            _ => return None,
        })
    }
}

type Call = (&'static str, Vec<Option<Operand>>);

pub(super) struct Prober {
    cx: Cx,
    answers: FxHashMap<Call, Option<String>>,
}

struct Refusal {
    reason: String,
    /// The operand that is not what was expected, if that is the reason.
    culprit: Option<usize>,
}

impl Prober {
    pub fn new() -> Prober {
        let settings = Settings { expanding: true, ..Settings::default() };
        Prober { cx: Cx::new(settings), answers: FxHashMap::default() }
    }

    pub fn use_notation(&mut self, notation: Notation) {
        if std::mem::replace(&mut self.cx.notation, notation) != notation {
            self.answers.clear();
        }
    }

    pub fn show(&mut self, operand: &Operand) -> String {
        format!("`{}`", printer::brief(self.value(operand)))
    }

    /// Why `primitive` fails on `operands`, whatever the unknown ones are.
    pub fn refusal(
        &mut self,
        primitive: Prim,
        mut operands: Vec<Option<Operand>>,
    ) -> Option<String> {
        let is_harmless = match primitive.effect {
            Effect::Tests
            | Effect::Computes
            | Effect::Reads
            | Effect::Allocates
            | Effect::Transfers => true,
            Effect::Writes => primitive.name.ends_with('!'),
            Effect::Opens | Effect::Raises | Effect::Calls => false,
        };
        if !is_harmless || operands.len() > MOST_OPERANDS || operands.iter().all(Option::is_none) {
            return None;
        } else if primitive.effect == Effect::Transfers {
            // So it gets a sample for its port, and leaves the standard ports alone.
            operands.resize(primitive.required + primitive.optional, None);
        }
        let call = (primitive.name, operands);
        if let Some(answer) = self.answers.get(&call) {
            return answer.clone();
        }
        let answer = self.probe(primitive, &call.1);
        self.answers.insert(call, answer.clone());
        answer
    }

    fn probe(&mut self, primitive: Prim, known: &[Option<Operand>]) -> Option<String> {
        let mut is_exact = primitive.effect <= Effect::Allocates;
        let mut operands = Vec::new();
        for operand in known {
            let usable = operand.clone().filter(|it| primitive.is_inline || self.is_small(it));
            is_exact &= usable.is_some();
            operands.push(usable.unwrap_or(Operand::Sample(0)));
        }
        let (reason, culprit) = loop {
            let Refusal { reason, culprit } = self.attempt(primitive, &operands)?;
            match culprit.map(|index| (index, &mut operands[index])) {
                _ if is_exact => return Some(reason),
                Some((_, Operand::Sample(sample))) if *sample + 1 < SAMPLES.len() => *sample += 1,
                Some((_, Operand::Sample(_))) | None => return None,
                Some((index, _)) => break (reason, index),
            }
        };
        // The range of a number, or how far a list is followed, may depend on the other operands.
        let value = self.value(&operands[culprit]);
        if value.as_pair().is_some() && reason.contains("list") {
            return None;
        }
        for small in [0, 1].into_iter().filter(|_| value.as_fixnum().is_some()) {
            operands[culprit] = Operand::Immediate(Value::fixnum(small));
            self.attempt(primitive, &operands)?.culprit.filter(|&index| index == culprit)?;
        }
        Some(reason)
    }

    fn is_small(&mut self, operand: &Operand) -> bool {
        let value = self.value(operand);
        let is_number =
            (Prim::builtin("number?").apply)(&mut self.cx, &[value]) == Some(Value::TRUE);
        match value.as_fixnum() {
            Some(number) => number.unsigned_abs() <= LARGEST_NUMBER,
            None => value.as_flonum().is_some() || !is_number,
        }
    }

    /// Calls the primitive, and gives its complaint if it finds an operand outside its domain.
    fn attempt(&mut self, primitive: Prim, operands: &[Operand]) -> Option<Refusal> {
        let values: Vec<_> = operands.iter().map(|it| self.value(it)).collect();
        let cx = &mut self.cx;
        let kept = Vector::new(cx, &values).value();
        let kept = cx.new_root(kept);
        let outcome = cx.run(primitive.procedure.value(), &values);
        let values = cx.release_root(kept).as_vector()?;
        let Err(Stop::Uncaught(raised)) = outcome else { return None };
        Standard::Assertion.find(cx, raised.payload)?;

        let described = printer::describe(cx, raised.payload);
        let mut reason =
            described.split_once(": ").map_or(&*described, |(_, rest)| rest).to_owned();
        let irritant =
            Standard::Irritants.field(cx, raised.payload, 0).and_then(|it| it.items().next());
        let irritant = irritant.filter(|_| reason.starts_with("expected"));
        let blamed = (0..operands.len())
            .filter(|&index| irritant.is_some() && values.get(index) == irritant);
        // Where a sample and a constant are alike, the sample gets the blame.
        let culprit = blamed.min_by_key(|&index| !matches!(operands[index], Operand::Sample(_)));
        if let Some(index) = operands.iter().position(|it| *it == Operand::Procedure) {
            reason = reason.replace(&printer::brief(values.get(index)?), "a procedure");
        }
        Some(Refusal { reason, culprit })
    }

    fn value(&mut self, operand: &Operand) -> Value {
        let cx = &mut self.cx;
        match operand {
            Operand::Immediate(value) => *value,
            Operand::Symbol(name) => Constant::Symbol(*name).to_value(cx),
            Operand::Datum(bytes) => Constant::Datum(Rc::clone(bytes)).to_value(cx),
            Operand::Procedure => procedure::values.value(),
            Operand::Sample(index) => {
                let (text, maker) = SAMPLES[*index];
                let datum = reader::read(cx, &mut Input::from_bytes(text.into())).ok().flatten();
                let made =
                    maker.map_or(datum, |name| (Prim::builtin(name).apply)(cx, datum.as_slice()));
                made.expect("each sample is well formed")
            }
        }
    }
}
