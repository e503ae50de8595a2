//! C functions as Scheme procedures.

use super::abi::{self, Words};
use super::{Address, CType, Signature, callback};
use cargo_scheme_core::data::condition;
use cargo_scheme_core::machine::suspend::suspend2;
use cargo_scheme_core::machine::{Code, Cx, Outcome, arity};
use cargo_scheme_core::value::{Closure, Symbol, Value, Vector};

#[derive(Clone)]
struct Function {
    address: usize,
    signature: Signature,
}

impl Function {
    fn into_value(self, cx: &mut Cx) -> Value {
        cx.allow_copies::<Function>(|_, object| {
            let function = object.as_foreign::<Function>()?.clone();
            Some(Box::new(move |cx| Some(function.clone().into_value(cx))))
        });
        cx.new_foreign(self)
    }
}

/// A closure captures a vector of its name and its arity, and the function.
static CODE: Code = Code {
    name: "",
    any: |cx, this, count| cx.with_arguments(count, &|cx, all| enter(cx, this, all)),
    ..Code::NONE
};

pub fn procedure(
    cx: &mut Cx,
    name: Symbol,
    address: Address,
    parameters: Value,
    result: CType,
) -> Outcome {
    let signature = Signature::new(cx, parameters, result, abi::MOST_OUT)?;
    let counts = Value::fixnum(arity(signature.parameters.len(), 0, false));
    let about = Vector::new(cx, &[name.value(), counts]).value();
    let function = Function { address: address.0, signature }.into_value(cx);
    Some(Closure::new(cx, &CODE, &[about, function]).value())
}

fn function<'a>(procedure: Value) -> &'a Function {
    Closure::assume(procedure).captured(1).as_foreign().expect("`procedure` made this closure")
}

fn enter(cx: &mut Cx, this: Value, arguments: &[Value]) -> Outcome {
    let Function { address, signature } = function(this);
    if arguments.len() != signature.parameters.len() {
        return cx.wrong_count(this, arguments.len());
    } else if callback::are_possible(cx) {
        // Scheme code may run, and collect, before C returns. So no native frame may hold a value.
        let arguments = cx.list(arguments);
        return suspend2(cx, call_with_callbacks, this, arguments);
    }
    let mut copies = Vec::new();
    let words = encode(cx, this, arguments, &mut copies)?;
    // SAFETY: by the program's promise. Nothing moves until the function returns.
    Some(unsafe { signature.result.decode(cx, call(&words, *address, signature.result)) })
}

/// C gets a copy of each bytevector, which may move meanwhile, and that is copied back.
fn call_with_callbacks(cx: &mut Cx, this: Value, arguments: Value) -> Outcome {
    let Function { address, signature } = function(this);
    let (address, result) = (*address, signature.result);
    let (mut copies, mut lent) = (Vec::new(), Vec::new());
    let mut words = encode(cx, this, &Vec::from_iter(arguments.items()), &mut copies)?;
    for (&(_, place), argument) in signature.parameters.iter().zip(arguments.items()) {
        if let Some(bytes) = argument.as_bytevector() {
            let mut copy: Vec<u8> = bytes.iter().collect();
            *words.at(place) = copy.as_mut_ptr().expose_provenance() as u64;
            lent.push((cx.new_root(argument), copy));
        }
    }
    // SAFETY: by the program's promise. The words point only to copies.
    let word = callback::serving(cx, || unsafe { call(&words, address, result) });
    for (root, copy) in &lent {
        let cells = cx.release_root(*root).as_bytevector().map_or(&[][..], |it| it.cells());
        cells.iter().zip(copy).for_each(|(cell, &byte)| cell.set(byte));
    }
    // SAFETY: by the program's promise. The copies, which the result may point into, are still there.
    word.map(|word| unsafe { result.decode(cx, word) })
}

fn encode(
    cx: &mut Cx,
    this: Value,
    arguments: &[Value],
    copies: &mut Vec<Vec<u8>>,
) -> Option<Words> {
    let mut words = Words::default();
    for (&(c_type, place), &argument) in function(this).signature.parameters.iter().zip(arguments) {
        match c_type.encode(argument, copies) {
            Ok(word) => *words.at(place) = word,
            Err(expected) => {
                let who = Symbol::intern(cx, Closure::assume(this).name().unwrap_or_default());
                let payload = condition::wrong_type(cx, who.value(), expected, argument);
                return cx.raise(payload);
            }
        }
    }
    Some(words)
}

/// # Safety
/// As for [`Words::call`].
unsafe fn call(words: &Words, address: usize, result: CType) -> u64 {
    // SAFETY: by the caller's promise. A `float` comes back in the low half of a `double`'s register.
    unsafe {
        if result.is_float() { words.call::<f64>(address).to_bits() } else { words.call(address) }
    }
}
