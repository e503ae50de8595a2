//! Loading a script again and again leaves nothing behind.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use cargo_scheme_runtime::{Opaque, Scheme};
use scripting::open_in;

/// Counts the bytes that each thread has and has not freed.
struct Counting;

thread_local!(static HELD: Cell<isize> = const { Cell::new(0) });

// SAFETY: it passes each call on.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        // SAFETY: the caller's promise is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// It has keywords, hidden variables and a large constant, and its text differs each time.
fn script(version: usize) -> String {
    format!(
        "(define-record-type offer (make-offer rate) offer? (rate offer-rate))
         (define-syntax define-counter
           (syntax-rules ()
             ((_ name) (begin (define count 0) (define (name) (set! count (+ count 1)) count)))))
         (define-counter next!)
         (define-values (low high) (values (make-vector 1000) {version}))
         (define-syntax seven (lambda (form) 7))
         (define (rule sku) (unless-free (price-of sku) (+ high (next!) (seven))))
         (rule \"tea\")"
    )
}

/// Checks that 10,000 reloads add less than a word each to Rust's memory, once its tables have grown. In
/// Scheme's own memory, a leak would pass the limit.
fn check(mut reload: impl FnMut(&mut Scheme, &str) -> usize, vm: &mut Scheme) {
    let mut held_after = |versions: std::ops::Range<usize>| {
        versions.for_each(|version| assert_eq!(reload(vm, &script(version)), version + 8));
        vm.collect();
        HELD.get()
    };
    let growth = -held_after(0..4000) + held_after(4000..14_000);
    assert!(growth < 10_000 * 8, "{growth} bytes more are held");
}

fn limited() -> Scheme {
    Scheme::builder().heap_limit(32 << 20).build()
}

#[test]
fn in_one_environment() {
    let vm = &mut limited();
    let env = open_in(vm, &["(shop rules)"]);
    check(|vm, text| env.eval(vm, text).unwrap(), vm);
}

#[test]
fn in_a_new_environment_each_time() {
    check(|vm, text| open_in(vm, &["(shop rules)"]).eval(vm, text).unwrap(), &mut limited());
}

#[test]
fn a_dropped_environment_lets_go_of_its_values() {
    let (vm, value) = (&mut Scheme::new(), Opaque::new(()));
    let env = open_in(vm, &[]);
    env.define(vm, "value", &value).unwrap();
    env.eval::<()>(vm, "(define (even) (odd value)) (define (odd x) (even))").unwrap();
    drop(env);
    vm.collect();
    assert_eq!(std::rc::Rc::strong_count(&value.0), 1);
}

#[test]
fn what_a_macro_hides_stays_while_a_macro_can_name_it() {
    let vm = &mut Scheme::new();
    let env = open_in(vm, &[]);
    for text in [
        "(define-syntax define-maker
           (syntax-rules ()
             ((_ maker)
              (begin (define hidden 42)
                     (define-syntax maker
                       (syntax-rules ()
                         ((_ name) (define-syntax name (syntax-rules () ((_) hidden))))))))))",
        "(define-maker make-reader)",
        "(make-reader reader)",
        "(define make-reader #f)",
    ] {
        env.eval::<()>(vm, text).unwrap();
        vm.collect();
    }
    assert_eq!(env.eval::<i32>(vm, "(reader)").unwrap(), 42);
}
