//! Finding the procedures of an extension.

use crate::confinement;
use crate::extension::Extension;
use crate::machine::{Code, Cx, FaultKind, Outcome, arity};
use crate::value::{Closure, Symbol, Value};

/// The extensions that confined code may use.
const HARMLESS: [&str; 3] = ["json", "regex", "zones"];

fn has_extension(_: &mut Cx, extension: Symbol) -> Option<bool> {
    Some(Extension::named(extension.name()).is_some())
}

/// Without the extension, a library that stands on it still starts, and fails only where it is used.
fn extension_procedure(cx: &mut Cx, extension: Symbol, name: Symbol) -> Outcome {
    static UNLINKED: Code =
        Code { name: "unlinked", any: unlinked, arity: arity(0, 0, true), ..Code::NONE };
    static REFUSED: Code =
        Code { name: "confined", any: refused, arity: arity(0, 0, true), ..Code::NONE };
    if confinement::is_confined() && !HARMLESS.contains(&extension.name()) {
        return Some(Closure::new(cx, &REFUSED, &[name.value()]).value());
    }
    let Some(linked) = Extension::named(extension.name()) else {
        return Some(Closure::new(cx, &UNLINKED, &[extension.value()]).value());
    };
    match linked.primitives().find(|row| row.name == name.name()) {
        Some(row) => Some(row.procedure.value()),
        None => cx.fail("the extension has no such procedure", &[extension.value(), name.value()]),
    }
}

fn refused(cx: &mut Cx, this: Value, _: usize) -> Outcome {
    let name = this.as_closure()?.captured(0).as_symbol()?.name().trim_start_matches('%');
    confinement::permit(cx, &format!("call the system for `{name}`")).and(None)
}

fn unlinked(cx: &mut Cx, this: Value, _: usize) -> Outcome {
    let name = this.as_closure()?.captured(0).as_symbol()?.name();
    let message = if cx.settings.expanding {
        format!("in a `build.rs`, this macro needs the feature `{name}` of `cargo-scheme`")
    } else {
        format!("this needs `cargo-scheme-{name}` among the `[dependencies]` in Cargo.toml")
    };
    cx.fail_as(FaultKind::Restriction, message, &[])
}

primitives! {
    checked {
        "%has-extension?" => has_extension(extension): Writes;
        "%extension-procedure" => extension_procedure(extension name): Writes;
    }
}
