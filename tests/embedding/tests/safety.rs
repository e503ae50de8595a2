//! What safe Rust might do to break the runtime, and what happens instead.

use std::cell::{Cell, OnceCell};
use std::io::{self, Write};
use std::rc::Rc;
use std::thread;

use cargo_scheme_runtime::{Callback, Error, ErrorKind, Handle, Opaque, Procedure, Scheme};
use embedding::calls::{control, data, stranded};

#[test]
fn a_handle_outlives_collections_and_its_scheme() -> Result<(), Error> {
    let mut scheme = Scheme::new();
    let point: Handle = data::make_point(&mut scheme, ["kept"])?;
    data::churn::<()>(&mut scheme)?;
    scheme.collect();
    assert_eq!(data::point_x::<Vec<String>>(&mut scheme, &point)?, ["kept"]);
    drop(scheme);
    assert_eq!(point.get::<()>(&mut Scheme::new()).unwrap_err().kind(), ErrorKind::Conversion);
    Ok(())
}

#[test]
fn another_scheme_refuses_a_handle() -> Result<(), Error> {
    let (first, second) = (&mut Scheme::new(), &mut Scheme::new());
    let procedure: Procedure = data::echo(first, Callback::new(|| 1))?;
    assert!(procedure.call::<i32>(second, ()).is_err());
    assert!(data::echo::<()>(second, vec![procedure.clone()]).is_err());
    let smuggling = Callback::new(move || procedure.clone());
    assert!(control::call::<()>(second, (smuggling,)).is_err());
    Ok(())
}

fn descend(scheme: &mut Scheme, depth: u32, kept: Handle) -> Result<Handle, Error> {
    if depth == 0 {
        return data::churn::<()>(scheme).map(|()| kept);
    }
    control::call(scheme, (Callback::new(descend), depth - 1, kept))
}

#[test]
fn a_callback_may_reenter_and_collect_but_not_without_end() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let kept = scheme.make(("deep", 1.5))?;
    assert_eq!(descend(scheme, 50, kept.clone())?.written(scheme)?, "(\"deep\" 1.5)");
    assert!(descend(scheme, u32::MAX, kept).unwrap_err().message().contains("deep"));
    Ok(())
}

#[test]
fn a_callback_may_replace_its_scheme() {
    let scheme = &mut Scheme::new();
    let replacing = Callback::new(|scheme: &mut Scheme| *scheme = Scheme::new());
    assert_eq!(control::catch::<()>(scheme, replacing).unwrap_err().kind(), ErrorKind::Host);
    assert_eq!(data::add::<i32>(scheme, 1, 2).unwrap(), 3);
}

#[test]
fn a_callback_with_state_is_not_entered_twice() {
    thread_local!(static OWN: OnceCell<Callback> = const { OnceCell::new() });
    let own = || OWN.with(|own| own.get().unwrap().clone());
    let again = Callback::new(move || control::call::<()>(&mut Scheme::new(), (own(),)));
    OWN.with(|own| own.set(again)).unwrap();
    let error = control::call::<()>(&mut Scheme::new(), (own(),)).unwrap_err();
    assert_eq!(error.message(), "the callback has called itself");
}

struct Fragile;

impl Write for Fragile {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        panic!("in write")
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Fragile {
    fn drop(&mut self) {
        panic!("in drop")
    }
}

#[test]
fn a_panic_never_unwinds_through_scheme() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let direct = Callback::new(|| -> i32 { panic!("directly") });
    assert_eq!(control::catch::<String>(scheme, direct)?, "Rust code panicked: directly");
    let paused = Callback::new(|_: &mut Scheme| -> i32 { panic!("in a pause") });
    assert_eq!(control::catch::<String>(scheme, paused)?, "Rust code panicked: in a pause");

    data::echo::<()>(scheme, Opaque::new(Fragile))?;
    scheme.collect();
    scheme.set_error_output(io::sink());
    scheme.set_output(Fragile);
    assert!(control::say::<()>(scheme, "text").unwrap_err().message().contains("in write"));
    assert_eq!(data::churn::<i32>(scheme)?, 19999);
    Ok(())
}

#[test]
fn a_panic_as_a_library_starts_leaves_every_other_one_whole() -> Result<(), Error> {
    let scheme = &mut Scheme::new();
    let failure = |scheme: &mut Scheme| stranded::carry_on::<()>(scheme).unwrap_err();
    assert!(failure(scheme).message().starts_with("never: Rust code panicked: a count"));
    assert!(failure(scheme).message().contains("has failed to start"));
    data::raise_limit::<()>(scheme)?;
    assert_eq!(data::limit::<i32>(scheme)?, 20);
    Ok(())
}

#[test]
fn an_opaque_value_keeps_its_type_and_is_dropped_when_collected() -> Result<(), Error> {
    let (scheme, counter) = (&mut Scheme::new(), Rc::new(Cell::new(5)));
    let held: Handle = data::echo(scheme, Opaque(Rc::clone(&counter)))?;
    scheme.collect();
    assert_eq!(held.get::<Opaque<Cell<i32>>>(scheme)?.get(), 5);
    assert!(held.get::<Opaque<Cell<u32>>>(scheme).is_err());
    assert_eq!(Rc::strong_count(&counter), 2);
    drop(held);
    scheme.collect();
    assert_eq!(Rc::strong_count(&counter), 1);
    Ok(())
}

#[test]
fn each_thread_has_schemes_of_its_own() {
    let work = |times: u32| {
        let scheme = &mut Scheme::new();
        (0..times).for_each(|_| data::raise_limit::<()>(scheme).unwrap());
        data::churn::<()>(scheme).and_then(|()| data::limit::<u32>(scheme)).unwrap()
    };
    let threads: Vec<_> = (0..4).map(|times| thread::spawn(move || work(times))).collect();
    let limits: Vec<_> = threads.into_iter().map(|thread| thread.join().unwrap()).collect();
    assert_eq!(limits, [10, 20, 40, 80]);
}
