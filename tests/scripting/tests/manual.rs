//! The examples of `docs/scripting.md`, and those of `docs/rust.md` that are about types and errors.

use std::io;

use cargo_scheme_expander::Environment;
use cargo_scheme_runtime::{
    Callback, Error, Pool, Procedure, Scheme, Symbol, scheme_record, scheme_type,
};
use scripting::finish;
use scripting::scheme::{self, shop::rules};

#[test]
fn evaluating() -> Result<(), Error> {
    let mut vm = Scheme::new();
    let env = Environment::new(&mut vm, &scheme::LIBRARIES, &["(scheme base)", "(shop rules)"])?;
    env.define(&mut vm, "lookup", Callback::new(|sku: String| sku.len()))?;
    let price: i64 = env.eval(&mut vm, "(* 2 (lookup \"tea\"))")?;

    env.load::<()>(&mut vm, "scripts/today.scm")?;
    let discounted: Procedure = env.get(&mut vm, "discounted")?;
    let offer: i64 = discounted.call(&mut vm, ("tea",))?;
    assert_eq!((price, offer), (6, 25));
    Ok(())
}

async fn stock(sku: String) -> io::Result<usize> {
    Ok(sku.len())
}

#[test]
fn awaiting() -> Result<(), Error> {
    let (mut vm, env) = scripting::open(&[]);
    finish(async {
        env.define(&mut vm, "stock", Callback::new_async(stock))?;
        let left: i64 = vm.call_async(|vm| env.eval(vm, "(- (stock \"tea\") 1)")).await?;
        assert_eq!(left, 2);
        Ok(())
    })
}

#[test]
fn pooling() -> Result<(), Error> {
    finish(async {
        let pool = Pool::new(2, || {
            let mut vm = Scheme::new();
            let env =
                Environment::new(&mut vm, &scheme::LIBRARIES, &["(scheme base)", "(shop rules)"])?;
            Ok((vm, env))
        })?;
        pool.run_on_each(|vm, env| env.load::<()>(vm, "scripts/today.scm")).await?;
        let price: i64 = pool.call_async(|vm, _| rules::price_of(vm, "tea")).await?;
        assert_eq!(price, 30);
        Ok(())
    })
}

struct Line {
    sku: String,
    unit_price: u32,
    quantity: u32,
    is_gift: bool,
}

scheme_record!(Line as "line" { sku, unit_price, quantity, is_gift as "gift?" });

struct Account(u32);

scheme_type!(Account as "account" {
    "make-account" => Account,
    "account-balance" => |account: &Account| account.0,
    "deposit!" => |account: &mut Account, amount: u32| account.0 += amount,
});

#[test]
fn types() -> Result<(), Error> {
    let (mut vm, env) = scripting::open(&[]);
    let line = Line { sku: "tea".into(), unit_price: 30, quantity: 2, is_gift: false };
    assert_eq!(rules::line_total::<u32>(&mut vm, line)?, 60);
    env.define_type::<Account>(&mut vm)?;
    let text = "(define it (make-account 1)) (deposit! it 2) (account-balance it)";
    assert_eq!(env.eval::<u32>(&mut vm, text)?, 3);
    Ok(())
}

#[test]
fn errors() -> Result<(), Error> {
    let mut vm = Scheme::new();
    let error = rules::check_quantity::<()>(&mut vm, 100).unwrap_err();
    let (code, limit): (Symbol, i64) = error.raised(&mut vm)?;
    let cause: Option<&io::Error> = error.downcast_ref();
    assert_eq!((&*code.0, limit, cause.is_none()), ("too-many", 99, true));
    Ok(())
}
