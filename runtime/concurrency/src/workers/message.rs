//! One value for another heap, with what its procedures need there.
//!
//! ```scheme
//! (define worker (spawn-worker (lambda () ((channel-get jobs)))))
//! (define rate 3)
//! (channel-put! jobs (lambda () (* rate 2)))
//! ```
//!
//! The worker started before `rate` was defined, but compiled code takes it for granted that a procedure's
//! variables are. So these *late definitions* go with any message that holds a procedure.

use std::collections::BTreeSet;
use std::sync::Arc;

use cargo_scheme_core::machine::{Cx, Global};
use cargo_scheme_core::value::Value;

use super::parcel::{Parcel, Uncopyable};

pub struct Message {
    parcel: Parcel,
    definitions: Option<Arc<Definitions>>,
}

struct Definitions {
    variables: Vec<Global>,
    values: Parcel,
}

#[derive(Default)]
pub struct Late {
    /// The variables that some worker has started without.
    pub variables: BTreeSet<Global>,
    /// Those that were defined at the last message. They are packed again only when there are more.
    packed: Option<Arc<Definitions>>,
}

fn is_undefined(cx: &Cx, variable: Global) -> bool {
    cx.global(variable) == Some(Value::UNDEFINED)
}

impl Late {
    /// Takes note that a worker is starting with these.
    pub fn note(cx: &mut Cx, globals: &[Global]) {
        let undefined = Vec::from_iter(globals.iter().filter(|&&it| is_undefined(cx, it)));
        cx.state::<Late>().variables.extend(undefined);
    }

    fn definitions(cx: &mut Cx) -> Option<Arc<Definitions>> {
        let all = cx.existing_state::<Late>().into_iter().flat_map(|late| &late.variables);
        let defined =
            all.filter_map(|&it| Some((it, cx.global(it).filter(|_| !is_undefined(cx, it))?)));
        let (variables, values): (Vec<_>, Vec<_>) = defined.unzip();
        if cx.state::<Late>().packed.as_ref().is_none_or(|it| it.variables != variables) {
            let values = Parcel::pack(cx, &values, Uncopyable::GetsStandIn)?;
            cx.state::<Late>().packed = Some(Arc::new(Definitions { variables, values }));
        }
        cx.state::<Late>().packed.clone()
    }
}

impl Message {
    pub fn pack(cx: &mut Cx, value: Value, uncopyable: Uncopyable) -> Option<Message> {
        let parcel = Parcel::pack(cx, &[value], uncopyable)?;
        let definitions = if parcel.has_procedures() { Some(Late::definitions(cx)?) } else { None };
        Some(Message { parcel, definitions })
    }

    pub fn size(&self) -> usize {
        self.parcel.size()
    }

    pub fn unpack(&self, cx: &mut Cx) -> Option<Value> {
        if let Some(Definitions { variables, values }) = self.definitions.as_deref()
            && variables.iter().any(|&variable| is_undefined(cx, variable))
        {
            for (&variable, value) in variables.iter().zip(values.unpack(cx)?) {
                if is_undefined(cx, variable) {
                    cx.set_global(variable, value);
                }
            }
        }
        self.parcel.unpack(cx)?.pop()
    }
}
