//! Which modules have run. Compiled and interpreted ones are in one table, so each kind can import
//! the other, and a module runs once whoever asks for it first.

use rustc_hash::FxHashMap;

use super::{Cx, Outcome, Root, SiteId};
use crate::value::Value;

/// Instances are named by fixnums, and so are the invocations that run them.
#[derive(Clone, Default)]
pub(super) struct Instances {
    table: FxHashMap<Value, Instance>,
    invocations: i64,
}

#[derive(Clone)]
struct Instance {
    /// What runs before it, in order.
    imports: Vec<Value>,
    body: Root,
    /// The last invocation that meant to run it, and the one that did.
    planned_by: Option<Value>,
    started_by: Option<Value>,
    is_finished: bool,
    /// A later declaration of the module, which runs in its place.
    successor: Option<Value>,
}

impl Instances {
    /// Adds to `plan` all that has yet to run for `name`, imports first.
    fn plan(&mut self, name: Value, invocation: Value, plan: &mut Vec<Value>) {
        let Some(instance) = self.table.get_mut(&name) else { return };
        if instance.started_by.is_some()
            || instance.planned_by.replace(invocation) == Some(invocation)
        {
            return;
        }
        if let Some(successor) = instance.successor {
            return self.plan(successor, invocation, plan);
        }
        for import in instance.imports.clone() {
            self.plan(import, invocation, plan);
        }
        plan.push(name);
    }

    /// The body to run, unless another invocation has got there first. The same one gets there again
    /// when a continuation re-enters an earlier body.
    fn start(&mut self, name: Value, invocation: Value) -> Option<Root> {
        let instance = self.table.get_mut(&name)?;
        (*instance.started_by.get_or_insert(invocation) == invocation).then_some(instance.body)
    }
}

impl Cx {
    pub fn has_instance(&self, name: Value) -> bool {
        self.instances.table.contains_key(&name)
    }

    /// Makes an instance that has not run yet. `body` is a thunk.
    pub fn add_instance(&mut self, name: Value, imports: Vec<Value>, body: Value) {
        let body = self.new_root(body);
        let instance = Instance {
            imports,
            body,
            planned_by: None,
            started_by: None,
            is_finished: false,
            successor: None,
        };
        self.instances.table.insert(name, instance);
    }

    /// Forgets an instance, so that another can be made under its name.
    pub fn remove_instance(&mut self, name: Value) {
        if let Some(instance) = self.instances.table.remove(&name) {
            self.release_root(instance.body);
        }
    }

    /// The instance that has taken the place of this one, if any has.
    pub fn successor(&self, name: Value) -> Option<Value> {
        self.instances.table.get(&name)?.successor
    }

    /// Whether an instance, or one that it imports, has been started and has not come to its end.
    pub fn is_unfinished(&self, name: Value) -> bool {
        let (mut pending, mut seen) = (vec![name], Vec::new());
        while let Some(name) = pending.pop() {
            let Some(instance) = self.instances.table.get(&name).filter(|it| !it.is_finished)
            else {
                continue;
            };
            if instance.started_by.is_some() {
                return true;
            } else if !seen.contains(&name) {
                seen.push(name);
                pending.extend(&instance.imports);
            }
        }
        false
    }

    /// Runs an instance after its imports, but for those that have been started.
    pub(crate) fn invoke(&mut self, name: Value) -> Outcome {
        self.instances.invocations += 1;
        let (invocation, mut plan) = (Value::fixnum(self.instances.invocations), Vec::new());
        self.instances.plan(name, invocation, &mut plan);
        let plan = self.list(&plan);
        follow(self, Value::UNSPECIFIED, &[Value::FALSE, plan, invocation])
    }

    /// Puts `new` in the place of `old`, and runs it at once if `old` has run.
    pub(crate) fn redeclare(&mut self, old: Value, new: Value) -> Outcome {
        let has_run = self.instances.table.get_mut(&old).is_some_and(|old| {
            old.successor = Some(new);
            old.started_by.is_some()
        });
        if has_run { self.invoke(new) } else { Some(Value::UNSPECIFIED) }
    }
}

/// Runs the bodies in `plan`. That of `last` has just returned.
fn follow(cx: &mut Cx, _: Value, &[mut last, mut plan, invocation]: &[Value; 3]) -> Outcome {
    loop {
        cx.instances.table.entry(last).and_modify(|instance| instance.is_finished = true);
        let Some(next) = plan.as_pair() else { return Some(Value::UNSPECIFIED) };
        let body = cx.instances.start(next.car(), invocation).map(|body| *cx.root(body));
        (last, plan) = (body.map_or(Value::FALSE, |_| next.car()), next.cdr());
        if body.is_some_and(|body| cx.apply(body, &[]).is_none()) {
            return cx.save(follow, SiteId::NONE, &[last, plan, invocation]);
        }
    }
}
