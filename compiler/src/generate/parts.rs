//! Which parts of the runtime a unit's crate needs, so that no program waits for the others to compile.

use std::collections::BTreeSet;

use cargo_scheme_expander::core::{Constant, Expr, Prim};

use super::optimise::Optimised;
use crate::metadata::CORE;

/// The packages besides the core whose primitives `code` may come to name. Of those that the later
/// stages add, such as the predicates of types, only the one that decodes quoted syntax is outside the core.
pub(super) fn used_by(code: &Optimised) -> BTreeSet<&'static str> {
    let mut packages = BTreeSet::new();
    for (_, value) in &code.body {
        value.walk(&mut |expr| {
            packages.extend(match expr {
                Expr::Primitive(primitive) => Some(primitive.row().package),
                Expr::Constant(Constant::Syntax(_)) => {
                    Some(Prim::builtin("%syntax-constants").row().package)
                }
                _ => None,
            })
        });
    }
    packages.remove(CORE);
    packages
}
