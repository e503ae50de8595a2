//! What the heap holds, and what it has cost.

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::Value;

fn collections(cx: &mut Cx) -> Option<usize> {
    Some(cx.heap.collections())
}

/// What that count was just after the last major collection.
fn last_major_collection(cx: &mut Cx) -> Option<usize> {
    Some(cx.heap.last_major_collection())
}

fn bytes_allocated(cx: &mut Cx) -> Option<usize> {
    Some(cx.heap.size())
}

fn bytes_deallocated(cx: &mut Cx) -> Outcome {
    Some(Value::fixnum(cx.heap.costs.reclaimed as i64))
}

fn collector_nanoseconds(cx: &mut Cx) -> Outcome {
    Some(Value::fixnum(cx.heap.costs.time.as_nanos() as i64))
}

fn collector_cpu_nanoseconds(cx: &mut Cx) -> Outcome {
    Some(Value::fixnum(cx.heap.costs.cpu_time.as_nanos() as i64))
}

cargo_scheme_core::primitives! {
    checked {
        "collections" => collections(): Writes;
        "%last-major-collection" => last_major_collection(): Writes;
        "bytes-allocated" => bytes_allocated(): Writes;
        "bytes-deallocated" => bytes_deallocated(): Writes;
        "%collector-nanoseconds" => collector_nanoseconds(): Writes;
        "%collector-cpu-nanoseconds" => collector_cpu_nanoseconds(): Writes;
    }
}
