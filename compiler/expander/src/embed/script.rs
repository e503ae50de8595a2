//! The text that an environment is given, and the run through its forms.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::machine::{Charge, Code, Cx, Outcome, Procedure, SiteId};
use cargo_scheme_runtime::syntax::{Label, Syntax};
use cargo_scheme_runtime::value::Value;

use super::evaluator::Sandbox;
use super::on_deep_stack;
use crate::evaluate::Answer;

/// About how many bytes of syntax one byte of source becomes.
pub(super) const SYNTAX_PER_BYTE: usize = 32;

pub(super) struct Text {
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
}

/// A text that has been read. It lives for as long as a continuation could go on with it.
pub(super) struct Script {
    pub sandbox: Rc<Sandbox>,
    pub forms: Vec<Syntax>,
    pub labels: Rc<RefCell<Generation>>,
    pub _charge: Charge,
}

/// The labels that one script has made, and those of the environment that it has used.
#[derive(Default)]
pub(super) struct Generation {
    pub made: Vec<Label>,
    pub used: Vec<Label>,
}

impl Drop for Script {
    fn drop(&mut self) {
        let forms = std::mem::take(&mut self.forms);
        on_deep_stack(|| drop(forms));
    }
}

/// The answer that does as `answer` does, and then asks `question`.
pub(super) fn and_then_ask(cx: &mut Cx, answer: Answer, question: Value) -> Answer {
    static CODE: Code = Code { name: "script", args3: Some(run), ..Code::NONE };
    static PROCEDURE: Procedure = Procedure::new(&CODE);

    fn run(cx: &mut Cx, _: Value, callee: Value, arguments: Value, question: Value) -> Outcome {
        match cx.call_spread(SiteId::NONE, callee, 0, arguments) {
            Some(_) => cx.ask(question),
            None => cx.save(|cx, _, &[question]| cx.ask(question), SiteId::NONE, &[question]),
        }
    }
    let arguments = vec![answer.callee, cx.list(&answer.arguments), question];
    Answer { callee: PROCEDURE.value(), arguments }
}
