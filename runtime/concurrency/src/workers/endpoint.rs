//! A channel as one heap has it.
//!
//! Most channels never leave their heap, and need no locks. So each starts as a *local queue*, which
//! `(cargo-scheme threads channels)` works. When it is first copied, what that holds moves to the [`Channel`].

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use cargo_scheme_core::machine::{Cx, Replica};
use cargo_scheme_core::value::{Argument, Value};

use super::channel::{Channel, Visa};
use crate::threads::primitives::wake_all;

// The fields of a local queue that are known here.
const ITEMS: usize = 0;
const IS_CLOSED: usize = 1;
const GETTERS: usize = 2;
const PUTTERS: usize = 3;
const LAST_ITEM: usize = 4;

pub struct Endpoint {
    pub channel: Arc<Channel>,
    /// Whether the object's companion is a local queue that is still in use.
    pub is_local: Cell<bool>,
    _visa: Option<Visa>,
}

impl Endpoint {
    pub fn make(cx: &mut Cx, channel: &Arc<Channel>, local_queue: Option<Value>) -> Value {
        let visa = (!channel.is_at_home(cx)).then(|| Visa::new(cx, channel));
        let (channel, is_local) = (Arc::clone(channel), local_queue.is_some().into());
        cx.allow_copies::<Endpoint>(replica);
        cx.share_foreign(Rc::new(Endpoint { channel, is_local, _visa: visa }), local_queue)
    }

    /// The threads that wait at the queue try again, and so come to wait at the channel.
    fn leave_local_queue(&self, cx: &mut Cx, queue: Value) -> Option<()> {
        let queue = queue.as_record()?;
        self.channel.take_over(cx, queue.get(ITEMS)?, queue.get(IS_CLOSED)?.is_true());
        queue.set(cx, ITEMS, Value::NULL)?;
        queue.set(cx, LAST_ITEM, Value::FALSE)?;
        [GETTERS, PUTTERS]
            .into_iter()
            .try_for_each(|field| wake_all(cx, Argument::accept(queue.get(field)?)?))
    }
}

fn replica(cx: &mut Cx, object: Value) -> Option<Replica> {
    let endpoint = object.as_foreign::<Endpoint>()?;
    if endpoint.is_local.take() {
        endpoint.leave_local_queue(cx, object.companion()?)?;
    }
    let visa = Visa::new(cx, &endpoint.channel);
    Some(Box::new(move |cx| Some(Endpoint::make(cx, visa.channel(), None))))
}
