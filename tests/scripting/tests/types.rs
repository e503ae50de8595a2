//! Rust's types and functions in Scheme, with no glue.

use std::collections::BTreeMap;

use cargo_scheme_runtime::{
    Callback, Error, Generator, Handle, Object, Procedure, Rest, Scheme, Symbol, scheme_record,
    scheme_type,
};
use scripting::scheme::shop::rules;
use scripting::{open, open_in, shown};

struct Account {
    owner: String,
    balance: u32,
}

impl Account {
    fn owner(&self) -> &str {
        &self.owner
    }

    fn pay(&mut self, to: &mut Account, amount: u32) -> Result<(), &'static str> {
        self.balance = self.balance.checked_sub(amount).ok_or("too little")?;
        to.balance += amount;
        Ok(())
    }
}

scheme_type!(Account as "account" {
    "make-account" => |owner: String, balance: u32| Account { owner, balance },
    "account-owner" => Account::owner,
    "same-owner?" => |a: &Account, b: &Account| a.owner == b.owner,
    "pay!" => Account::pay,
});

#[test]
fn one_declaration_gives_a_type_its_predicate_name_and_methods() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    env.define_type::<Account>(vm)?;
    let shop = Object::new(Account { owner: "shop".into(), balance: 0 });
    env.define(vm, "shop", &shop)?;
    let text = "(define ann (make-account \"Ann\" 10)) (pay! ann shop 7)
                (list ann (account? ann) (account? 1) (account-owner ann) (same-owner? ann ann))";
    assert_eq!(shown(vm, env, text), "(#<account> #t #f \"Ann\" #t)");
    assert_eq!(shop.get()?.balance, 7);
    for (text, message) in [
        ("(pay! ann shop 7)", "pay!: too little"),
        ("(pay! ann ann 1)", "pay!: the account is in use"),
        ("(account-owner 5)", "account-owner: expected an object of type account, but got: 5"),
    ] {
        assert_eq!(env.eval::<()>(vm, text).unwrap_err().message(), message);
    }
    Ok(())
}

#[derive(Clone, PartialEq, Debug)]
struct Line {
    quantity: u32,
    sku: String,
    unit_price: u32,
    is_gift: bool,
}

scheme_record!(Line as "line" { quantity, sku, unit_price, is_gift as "gift?" });

fn tea() -> Line {
    Line { quantity: 2, sku: "tea".into(), unit_price: 30, is_gift: false }
}

#[test]
fn structs_and_records_convert_by_field_name() -> Result<(), Error> {
    let vm = &mut Scheme::builder().stress().build();
    assert_eq!(vm.make(tea()).unwrap_err().message(), "Scheme has defined no record type `line`");
    assert_eq!(rules::line_total::<u32>(vm, tea())?, 60);
    assert_eq!(
        rules::double_line::<Line>(vm, &tea())?,
        Line { quantity: 4, is_gift: true, ..tea() }
    );
    Ok(())
}

#[test]
fn a_missing_or_unfit_field_is_named() -> Result<(), Error> {
    let (vm, env) = &mut open(&["(shop rules)"]);
    let mut refusal = |text| env.eval::<Line>(vm, text).unwrap_err().to_string();
    assert!(
        refusal("(make-line \"tea\" 'dear 1 #f)").starts_with("in `unit-price`: expected an exact")
    );
    let other =
        "(define-record-type line (new quantity colour) line? (quantity q) (colour c)) (new 1 2)";
    assert!(refusal(other).starts_with("expected a value with the field `sku`, but got: #<line"));
    assert_eq!(
        vm.make(tea()).unwrap_err().message(),
        "Rust's `line` lacks the record's field `colour`"
    );

    let example: Handle = rules::make_line(vm, "", 0, 0, false)?;
    vm.use_record_type(&example)?;
    assert_eq!(rules::line_total::<u32>(vm, tea())?, 60);
    Ok(())
}

#[test]
fn inherited_fields_conditions_and_tables_have_names_too() -> Result<(), Error> {
    struct Rejection {
        message: String,
        limit: u32,
    }
    scheme_record!(Rejection as "rejection" { message, limit });

    let vm = &mut Scheme::builder().stress().build();
    let env =
        cargo_scheme_expander::Environment::new(vm, &scripting::scheme::LIBRARIES, &["(rnrs)"])?;
    let types = "(define-record-type note (fields message))
                 (define-record-type rejection (nongenerative) (parent note) (fields limit))
                 (define-condition-type &limit &error make-limit limit? (limit limit-of))";
    env.eval::<()>(vm, &types.repeat(2))?;
    for text in [
        "(make-rejection \"no\" 9)",
        "(condition (make-limit 9) (make-message-condition \"no\"))",
        "'((limit . 9) (\"message\" . \"no\"))",
        "(let ((t (make-eq-hashtable))) (hashtable-set! t 'limit 9) (hashtable-set! t 'message \"no\") t)",
    ] {
        let Rejection { message, limit } = env.eval(vm, text)?;
        assert_eq!((&*message, limit), ("no", 9));
    }
    env.define(vm, "made", Rejection { message: "from Rust".into(), limit: 1 })?;
    assert_eq!(
        shown(vm, &env, "(list (note-message made) (rejection-limit made))"),
        "(\"from Rust\" 1)"
    );
    Ok(())
}

#[test]
fn every_kind_of_hashtable_is_a_map() -> Result<(), Error> {
    let (vm, env) = &mut open(&["(rnrs hashtables)"]);
    for table in ["(make-eqv-hashtable)", "(make-hashtable (lambda (n) 0) =)"] {
        let text = format!(
            "(define t {table}) (for-each (lambda (n) (hashtable-set! t n 'a)) '(1 2 3))
             (hashtable-delete! t 2) t"
        );
        let wanted = BTreeMap::from([(1, Symbol::from("a")), (3, "a".into())]);
        assert_eq!(env.eval::<BTreeMap<i32, Symbol>>(vm, &text)?, wanted);
    }
    Ok(())
}

#[test]
fn an_iterator_is_a_generator() -> Result<(), Error> {
    let vm = &mut Scheme::new();
    let env = open_in(vm, &["(srfi 158)"]);
    env.define(vm, "squares", Callback::new(|| Generator((1..).map(|n: u64| n * n))))?;
    env.define(vm, "truths", Generator([false, true]))?;
    let text =
        "(list (generator->list (squares) 3) (generator->list truths) (eof-object? (truths)))";
    assert_eq!(shown(vm, &env, text), "((1 4 9) (#f #t) #t)");
    Ok(())
}

#[test]
fn a_callback_may_be_variadic() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    env.define(vm, "join", Callback::new(|by: &str, Rest(words): Rest<String>| words.join(by)))?;
    env.define(vm, "count", Callback::new(|_: &mut Scheme, all: Rest<()>| all.0.len()))?;
    let text =
        "(list (join \"-\") (join \"-\" \"a\" \"b\") (count) (apply count (make-list 20 0)))";
    assert_eq!(shown(vm, env, text), "(\"\" \"a-b\" 0 20)");
    assert!(shown(vm, env, "(join)").contains("wrong number of arguments"));
    Ok(())
}

#[test]
fn a_callback_may_borrow_for_a_scope() -> Result<(), Error> {
    let (vm, env) = &mut open(&[]);
    let (mut seen, offset) = (Vec::new(), 10);
    Callback::scope(|lender| {
        env.define(vm, "note", lender.callback(|n: i32| seen.push(n)))?;
        let shifted = |vm: &mut Scheme, it: Procedure| it.call::<i32>(vm, (offset,));
        env.define(vm, "shifted", lender.callback(shifted))?;
        env.eval::<()>(vm, "(note 1) (note (shifted -))")
    })?;
    assert_eq!(seen, [1, -10]);
    for text in ["(note 2)", "(shifted -)"] {
        assert!(shown(vm, env, text).ends_with("the callback was lent, and its scope has ended"));
    }
    Ok(())
}
