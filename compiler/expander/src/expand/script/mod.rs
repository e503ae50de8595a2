//! The top level of a script. It is compiled whole, but means what it would if its forms were
//! evaluated one at a time, as far as that can be told without running them.

pub(super) mod earlier;
mod fallback;
mod imports;
mod loads;
mod settings;
mod shared;

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Rib, Syntax, Wrap};

use self::loads::Loads;
use super::Expander;
use super::body::Body;
use super::keyword::builtin_identifier;
use crate::diagnostic::Result;
use crate::source::split;

pub(super) use self::fallback::Fallback;
pub(crate) use self::loads::LoadedFile;

pub(crate) struct Script {
    /// That of the top level itself, and not of a module in it.
    rib: Rc<Rib>,
    /// The ribs around that.
    outside: Wrap,
    pub(super) loads: Loads,
}

impl Script {
    /// `forms` are its own. Of its literal loads, at most `limit` are compiled in.
    pub fn new(body: &Body, outside: Wrap, forms: &[Syntax], limit: usize) -> Script {
        Script { rib: Rc::clone(&body.scope.rib), outside, loads: Loads::new(forms, limit) }
    }

    /// The context of a form that stands at the end of the top level so far.
    fn context(&self, body: &Body) -> Wrap {
        body.scope.context_around(&self.outside, 0)
    }
}

impl Expander<'_> {
    /// Whether `body` is the top level of a script, and is taking forms for the run.
    pub fn is_script_level(&self, body: &Body) -> bool {
        let script = self.unit.script.as_ref().filter(|_| self.context.phase == 0);
        script.is_some_and(|script| Rc::ptr_eq(&script.rib, &body.scope.rib))
    }

    /// Does what a call at the top level of a script means to the compiler. Gives whether that is all
    /// there is to it.
    pub(super) fn scan_script_call(&mut self, body: &mut Body, form: &Syntax) -> Result<bool> {
        let Some((callee, operands)) = form.as_list().and_then(|mut parts| {
            parts.first()?.as_identifier()?;
            Some((parts.remove(0), parts))
        }) else {
            return Ok(false);
        };
        let Some(label) = callee.resolve() else { return Ok(false) };
        if let [file] = &operands[..]
            && file.as_string().is_some()
            && let Some(stand_in) = self.compiled_counterpart(label)
        {
            return self.compile_load(body, stand_in, file);
        } else if !operands.is_empty() && self.is_setting(label) {
            self.tolerating(form, |this| this.evaluate_early(form));
        }
        Ok(false)
    }

    /// A form for a top level that evaluates forms in turn. There, libraries and imports are known by
    /// their spelling where no keyword stands for them. A library is declared, and leaves no form.
    pub fn after_declarations(&mut self, form: &Syntax, placed: Syntax) -> Result<Option<Syntax>> {
        if placed.head().is_none_or(|head| head.resolve().is_some()) {
            return Ok(Some(placed));
        } else if let Some(("import", specs)) = split(&placed) {
            let import = [vec![builtin_identifier("import")], specs].concat();
            return Ok(Some(Syntax::list(import, form.span)));
        }
        Ok((!self.loader.declare_library(form)?).then_some(placed))
    }
}
