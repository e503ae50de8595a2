//! SRFI 83's own keywords.

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::body::Body;
use crate::expand::keyword::{Use, keywords};

keywords! {
    "indirect-export" "(keyword identifier …) …" => Definition(indirect_export);
    "srfi-83:import" "import-spec …" => Expression(late_declaration);
    "srfi-83:export" "export-spec …" => Expression(late_declaration);
}

/// The names are checked with the unit's exports, when all are defined.
fn indirect_export(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    if !body.is_top {
        return Err(usage.error("`indirect-export` may stand only at the top level of a library"));
    }
    for spec in &usage.operands {
        let names = usage.list(spec)?;
        names.iter().try_for_each(|name| expander.identifier(name).map(drop))?;
        names.iter().for_each(|name| expander.index_mention(name));
        let (keyword, others) = names.split_first().ok_or_else(|| usage.malformed_at(spec))?;
        expander.unit.indirect_exports.push((keyword.clone(), others.to_vec()));
    }
    Ok(())
}

/// An `import` or `export` of SRFI 83 that its front did not take.
fn late_declaration(_: &mut Expander, usage: &Use) -> Result<Expr> {
    Err(usage.error(format!("this `{}` is misplaced", usage.keyword.spelling())).help(
        "imports and exports stand before all else in a library, and no macro may produce them",
    ))
}
