//! The examples of `docs/rust.md`.

use cargo_scheme_runtime::{Callback, Error, ErrorKind, Procedure, Scheme};
use embedding as scheme;
use scheme::geometry::shapes;

#[test]
fn calls() -> Result<(), Error> {
    let mut vm = cargo_scheme_runtime::Scheme::new();
    let area: f64 = scheme::geometry::shapes::circle_area(&mut vm, 2.0)?;
    let convex: bool = scheme::geometry::shapes::is_convex(&mut vm, vec![90, 45, 45])?;
    assert_eq!((area.round(), convex), (13.0, true));
    Ok(())
}

#[test]
fn procedures() -> Result<(), Error> {
    let mut vm = Scheme::new();
    let square = Callback::new(|side: f64| side * side);
    let total: f64 = shapes::total_area(&mut vm, (square, 3, 4))?;
    assert_eq!(total, 25.0);

    let half_disc = Callback::new(|vm: &mut Scheme, radius: f64| {
        shapes::circle_area(vm, radius).map(|area: f64| area / 2.0)
    });
    let kept: Procedure = vm.make(half_disc)?.get(&mut vm)?;
    assert_eq!(kept.call::<f64>(&mut vm, (1,))?, std::f64::consts::FRAC_PI_2);
    Ok(())
}

#[test]
fn errors() {
    let mut vm = Scheme::new();
    let error = shapes::circle_area::<f64>(&mut vm, "two").unwrap_err();
    assert_eq!(error.message(), r#"*: expected a number, but got: "two""#);
    assert_eq!(error.position(), Some("geometry/shapes.sld:7:7"));
}

#[test]
fn limits() {
    let mut vm = Scheme::builder().heap_limit(64 << 20).build();
    vm.set_output(std::io::sink());
    vm.set_step_limit(Some(1000));
    let error = shapes::is_convex::<bool>(&mut vm, vec![179; 100_000]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfSteps);
}
