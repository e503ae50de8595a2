//! `eval-when`. A program is compiled and then run, so it meets the situation `compile` as well as
//! those of the run.

use cargo_scheme_runtime::syntax::Syntax;

use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::body::Body;
use crate::expand::keyword::{Use, builtin_identifier};

const COMPILE: &str = "%when-compiling";
const COMPILE_AND_RUN: &str = "%when-compiling-and-running";

pub(super) fn eval_when(expander: &mut Expander, usage: &Use, is_top: bool) -> Result<Vec<Syntax>> {
    let (situations, forms) = usage.split()?;
    let (mut compiles, mut runs) = (false, false);
    for situation in usage.list(situations)? {
        match situation.as_identifier().map(|name| name.as_str()) {
            Some("compile") => compiles = is_top,
            Some("eval" | "load" | "revisit") => runs = true,
            Some("visit") => {}
            _ => return Err(expander.error(&situation, "this is not a situation")),
        }
    }
    let keyword = match (compiles, runs) {
        (false, false) => return Ok(Vec::new()),
        (false, true) => return Ok(forms.to_vec()),
        (true, false) => builtin_identifier(COMPILE),
        (true, true) => builtin_identifier(COMPILE_AND_RUN),
    };
    Ok(forms
        .iter()
        .map(|form| Syntax::list(vec![keyword.clone(), form.clone()], form.span))
        .collect())
}

/// One form of an `eval-when` that lists `compile`. That counts only at the top level of a script.
pub(super) fn when_compiling(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let (form, is_script_level) = (usage.split()?.0, expander.is_script_level(body));
    if usage.keyword.name == COMPILE_AND_RUN {
        let start = body.next_definition();
        expander.nested_scan(body, vec![form.clone()])?;
        if is_script_level {
            expander.tolerating(form, |this| this.evaluate_scanned(body, start, form));
        }
    } else if is_script_level {
        let known = body.scope.changes();
        expander.tolerating(form, |this| this.define_one_phase_up(body, form));
        // The run does not have the form, so its names keep their meanings.
        body.scope.undo_changes(known);
    }
    Ok(())
}
