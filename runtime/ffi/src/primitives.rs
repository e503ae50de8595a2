//! What Chez Scheme's foreign interface is made of.

use crate::{Address, CType, call, callback, memory};
use cargo_scheme_core::confinement::permit;
use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::value::{Argument, Symbol, Text, Value};

fn is_foreign_type(x: Value) -> bool {
    CType::accept(x).is_some()
}

fn foreign_sizeof(cx: &mut Cx, name: Value) -> Option<usize> {
    cx.expect::<CType>(name)?.size().or_else(|| cx.wrong_type("a type that memory can hold", name))
}

fn foreign_alloc(cx: &mut Cx, size: Value) -> Outcome {
    permit(cx, "use foreign memory")?;
    let Some(bytes) = usize::accept(size).filter(|&bytes| bytes > 0) else {
        return cx.wrong_type("a positive size", size);
    };
    match memory::allocate(bytes) {
        Some(block) => Some(block.value(cx)),
        None => cx.fail_as(FaultKind::Restriction, "the system has no memory for", &[size]),
    }
}

fn foreign_free(cx: &mut Cx, block: Address) -> Option<()> {
    permit(cx, "use foreign memory")?;
    memory::free(block);
    Some(())
}

fn foreign_ref(cx: &mut Cx, c_type: CType, base: Address, offset: i64) -> Outcome {
    permit(cx, "use foreign memory")?;
    memory::load(cx, c_type, base, offset)
}

fn foreign_set(cx: &mut Cx, c_type: CType, base: Address, offset: i64, value: Value) -> Option<()> {
    permit(cx, "use foreign memory")?;
    memory::store(cx, c_type, base, offset, value)
}

/// Gives its handle, or a string that says why there is none.
fn open_shared_object(cx: &mut Cx, name: Value) -> Outcome {
    permit(cx, "call C")?;
    Some(match memory::open_shared_object(name.as_text().map(String::from)) {
        Ok(handle) => handle.value(cx),
        Err(reason) => Text::from_str(cx, &reason).value(),
    })
}

fn shared_entry(cx: &mut Cx, handle: Address, name: Text) -> Outcome {
    permit(cx, "call C")?;
    Some(memory::find_entry(handle, name.into()).map_or(Value::FALSE, |entry| entry.value(cx)))
}

fn foreign_procedure(
    cx: &mut Cx,
    name: Symbol,
    address: Address,
    parameters: Value,
    result: CType,
) -> Outcome {
    permit(cx, "call C")?;
    call::procedure(cx, name, address, parameters, result)
}

fn callable_signature(cx: &mut Cx, parameters: Value, result: CType) -> Outcome {
    permit(cx, "call C")?;
    callback::signature(cx, parameters, result)
}

fn callable_entry_point(cx: &mut Cx, number: usize) -> Outcome {
    Some(callback::entry_point(number).map_or(Value::FALSE, |entry| entry.value(cx)))
}

fn callable_arguments(cx: &mut Cx, signature: Value, exchange: Value) -> Outcome {
    permit(cx, "call C")?;
    callback::arguments(cx, signature, exchange)
}

fn callable_return(cx: &mut Cx, signature: Value, exchange: Value, result: Value) -> Option<()> {
    permit(cx, "call C")?;
    callback::set_result(cx, signature, exchange, result)
}

cargo_scheme_core::primitives! {
    predicates {
        "%foreign-type?" => is_foreign_type(x): Tests;
    }
    checked {
        "foreign-sizeof" => foreign_sizeof(name): Reads;
        "foreign-alloc" => foreign_alloc(size): Writes;
        "foreign-free" => foreign_free(block): Writes;
        "foreign-ref" => foreign_ref(c_type base offset): Writes;
        "foreign-set!" => foreign_set(c_type base offset value): Writes;
        "%open-shared-object" => open_shared_object(name): Writes;
        "%shared-entry" => shared_entry(handle name): Writes;
        "%foreign-procedure" => foreign_procedure(name address parameters result): Allocates;
        "%callable-signature" => callable_signature(parameters result): Allocates;
        "%callable-entry-point" => callable_entry_point(number): Allocates;
        "%callable-arguments" => callable_arguments(signature exchange): Writes;
        "%callable-return!" => callable_return(signature exchange result): Writes;
    }
}
