//! The numeric procedures, through the table.

use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::value::Value;
use cargo_scheme_runtime::{number, primitives};

fn show(value: Value) -> String {
    if let Some(truth) = value.as_boolean() {
        if truth { "#t" } else { "#f" }.into()
    } else if let Some(values) = value.as_multiple_values() {
        values.iter().map(show).collect::<Vec<_>>().join(" ")
    } else if let Some(text) = value.as_text() {
        text.iter().collect()
    } else {
        let mut text = String::new();
        number::write(&mut text, value, 10);
        text
    }
}

/// Checks cases of the form `name arguments… -> result`, separated by semicolons or lines, on every
/// row that takes them. `x` is an argument that is no number; `~` starts an approximate result.
fn check(cases: &str) {
    let cx = &mut Cx::new(Settings::default());
    let mut wrong = Vec::new();
    for case in cases.split([';', '\n']).map(str::trim).filter(|case| !case.is_empty()) {
        let (call, expected) = case.split_once(" -> ").unwrap();
        let mut words = call.split(' ');
        let name = words.next().unwrap();
        let arguments: Vec<_> = words
            .map(
                |word| if word == "x" { Value::NULL } else { number::parse(cx, word, 10).unwrap() },
            )
            .collect();
        let rows =
            || primitives::all().filter(|row| row.name == name && row.accepts(arguments.len()));
        assert_ne!(rows().count(), 0, "{case}");
        for row in rows() {
            let result = (row.apply)(cx, &arguments);
            let actual = result.map_or("fails".into(), show);
            let agrees = match (expected.strip_prefix('~'), result) {
                (Some(near), Some(result)) => {
                    is_close(result, number::parse(cx, near, 10).unwrap())
                }
                _ => actual == expected,
            };
            if !agrees {
                wrong.push(format!("{case}, but {} gave {actual}", row.function));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn is_close(a: Value, b: Value) -> bool {
    let [z, w] = [a, b].map(|value| number::Number::of(value).unwrap().to_point());
    let error = z.operate(number::Operator::Subtract, w).magnitude();
    a.as_complex().is_some() == b.as_complex().is_some() && error <= 1e-9 * w.magnitude()
}

#[test]
fn arithmetic() {
    check(
        "+ -> 0; * -> 1; + -0.0 -> -0.0; + x -> fails; * x -> fails; * 0 x -> fails; - 1 2 x -> fails
        + 4611686018427387903 1 -> 4611686018427387904; - 10 1 2 -> 7; + 1 2 3 4 -> 10
        - -4611686018427387904 -> 4611686018427387904; abs -4611686018427387904 -> 4611686018427387904
        / -4611686018427387904 -1 -> 4611686018427387904; - 0.0 -> -0.0; - 1-2i -> -1+2i
        + 1/6 1/3 -> 1/2; - 1/6 1/6 -> 0; * 2/3 3/2 -> 1; * 0 2/3 -> 0; / 18 -12 -> -3/2; / -2/3 -> -3/2
        + 1/2 1.25 -> 1.75; - 1 0.5 -> 0.5; * 1e100 2 -> 2.0e100; * 1e15 1e15 -> 1.0e30; * 0 1.5 -> 0
        / 1 0 -> fails; / 1.0 0 -> +inf.0; / 0 -> fails; / 1 0.0 -> +inf.0; / 0 0.0 -> +nan.0
        / 0.0 0 -> +nan.0; / 1.0-1.0i 0 -> +inf.0-inf.0i; abs -1/2 -> 1/2; abs -0.0 -> 0.0; abs +i -> fails
        * #e1e400 1e-300 -> 1.0e100; * #e1e400 -0.0 -> -0.0; + #e1e400 -inf.0 -> -inf.0
        * 1+2i 3-i -> 5+5i; / 5+5i 3-i -> 1+2i; square +i -> -1; / +2i -> -1/2i; + 1+i 1-i -> 2
        * 2.0 1+i -> 2.0+2.0i; + 0.5 +i -> 0.5+1.0i; / 1e300+1e300i 1e300+1e300i -> 1.0+0.0i",
    );
}

#[test]
fn comparison_is_exact() {
    check(
        "< 1 2 3 -> #t; < 1 3 2 -> #f; < 2 1 x -> fails; = 1 2 x -> fails; < x -> fails; < 1 +i -> fails
        = 9007199254740993 9007199254740992.0 -> #f; > 9007199254740993 9007199254740992.0 -> #t
        < -9007199254740993 -9007199254740992.0 -> #t; = 1/3 0.3333333333333333 -> #f; = 1/2 0.5 -> #t
        < #e1e400 +inf.0 -> #t; > #e1e400 1e308 -> #t; > #e1e-400 0.0 -> #t; < -1/2 -1/3 0 1/3 -> #t
        = +nan.0 +nan.0 -> #f; <= 1 +nan.0 -> #f; >= 1/2 +nan.0 -> #f; = 1 1.0+0.0i -> #t
        zero? -0.0 -> #t; zero? 0.0+0.0i -> #t; positive? 1e-300 -> #t; negative? -0.0 -> #f
        max 3 2.5 -> 3.0; min 1 2 -3 -> -3; max +nan.0 1 -> +nan.0; min 1.0 +nan.0 -> +nan.0; max x -> fails",
    );
}

#[test]
fn classification() {
    check(
        "number? x -> #f; number? +i -> #t; real? 1.0+0.0i -> #f; real? 1e100 -> #t; rational? +inf.0 -> #f
        integer? 3.0 -> #t; integer? +inf.0 -> #f; integer? 1/2 -> #f; exact-integer? 3.0 -> #f
        real-valued? 1.5+0.0i -> #t; integer-valued? 1.5+0.0i -> #f; rational-valued? +nan.0 -> #f
        exact? +i -> #t; inexact? 1.0 -> #t; exact? x -> fails; odd? -3.0 -> #t; even? #e1e30 -> #t
        odd? 1.5 -> fails; nan? 1+nan.0i -> #t; infinite? 1-inf.0i -> #t; finite? #e1e400 -> #t",
    );
}

#[test]
fn division_and_rounding() {
    check(
        "floor/ -17 5 -> -4 3; floor/ 17 -5 -> -4 -3; truncate/ -17 5 -> -3 -2; truncate/ -5.0 2 -> -2.0 -1.0
        quotient -17 5 -> -3; remainder -17 5 -> -2; modulo -17 5 -> 3; modulo 17 -5 -> -3
        quotient -4611686018427387904 -1 -> 4611686018427387904; modulo 1e30 7 -> 5.0
        quotient 1 0 -> fails; modulo 1.0 0.0 -> fails; remainder 1.5 1 -> fails; quotient 1/2 1 -> fails
        div-and-mod -17 -5 -> 4 3; div -17 5 -> -4; mod 7/2 -4/3 -> 5/6; mod -5.5 2 -> 0.5; div +inf.0 1 -> fails
        div0-and-mod0 15 10 -> 2 -5; div0-and-mod0 -15 10 -> -1 -5; div0 15 -10 -> -2; mod0 -17 -10 -> 3
        round 5/2 -> 2; round -7/2 -> -4; round 2.5 -> 2.0; round -0.4 -> -0.0; floor -1/3 -> -1
        ceiling 1/3 -> 1; truncate -7/2 -> -3; floor +i -> fails
        gcd -> 0; gcd -12 18 -> 6; gcd 4.0 6 -> 2.0; lcm 4 -6 -> 12; lcm 0 0 -> 0; lcm 3 0 -> 0; gcd 1/2 -> fails",
    );
}

#[test]
fn roots_and_powers() {
    check(
        "sqrt 16 -> 4; sqrt 1/4 -> 1/2; sqrt -4 -> +2i; sqrt -4.0 -> 0.0+2.0i; sqrt -0.0 -> -0.0
        sqrt 2 -> 1.4142135623730951; sqrt -3-4i -> 1-2i; sqrt +1/2i -> 1/2+1/2i; sqrt #e1e401 -> ~3.1622776602e200
        sqrt 1+i -> ~1.0986841135+0.4550898606i; sqrt -1.0-0.0i -> 0.0+1.0i; sqrt #e1e-401 -> ~3.1622776602e-201
        exact-integer-sqrt 17 -> 4 1; exact-integer-sqrt -1 -> fails; exact-integer-sqrt 4.0 -> fails
        expt 2 64 -> 18446744073709551616; expt 2/3 -3 -> 27/8; expt -2 -3 -> -1/8; expt 0 0 -> 1; expt 0 -1 -> fails
        expt 8/27 2/3 -> 4/9; expt -4 1/2 -> +2i; expt 2 1/2 -> ~1.4142135624; expt -8 1/3 -> ~1+1.7320508076i
        expt 2.0 3 -> 8.0; expt -2 3.0 -> -8.0; expt 0 0.0 -> 1.0; expt 0 2+i -> 0; expt 0.0 -1 -> +inf.0
        expt 1+i 4 -> -4; expt +i +i -> ~0.2078795764+0.0i; expt #e1e400 0.5 -> ~1e200
        expt -1 100000000000000000001 -> -1; expt -1.0 100000000000000000001 -> -1.0; expt 0 #e1e30 -> 0
        expt +i 100000000000000000003 -> -i; expt 7 #e1e12 -> fails; expt 1/2 #e1e30 -> fails
        expt 1+i #e1e12 -> fails; expt 3/5+4/5i #e1e12 -> fails",
    );
}

#[test]
fn logarithms_and_angles() {
    check(
        "exp 0 -> 1; exp 1 -> ~2.7182818285; log 1 -> 0; log 0 -> fails; log 0.0 -> -inf.0; log 1000 10 -> 3.0
        log -1 -> 0.0+3.141592653589793i; log -1.0-0.0i -> 0.0-3.141592653589793i; log 81 3 -> ~4
        log #e1e400 -> ~921.0340371976; log #e1e-400 -> ~-921.0340371976; sin 0 -> 0; cos 0 -> 1
        sin 1+i -> ~1.2984575814+0.6349639148i; cos 1+i -> ~0.8337300251-0.9888977058i
        tan 1+i -> ~0.2717525853+1.0839233273i; tan 1+1000i -> 0.0+1.0i; acos 1 -> 0
        asin 2 -> ~1.5707963268-1.3169578969i; asin -2.0 -> ~-1.5707963268+1.3169578969i
        acos 2 -> ~+1.3169578969i; acos 1+i -> ~0.9045568943-1.0612750619i; asin +nan.0 -> +nan.0
        atan +2i -> ~1.5707963268+0.5493061443i; atan -2i -> ~-1.5707963268-0.5493061443i; atan +i -> fails
        atan 0 1 -> 0; atan 0 0 -> fails; atan 0 -1 -> 3.141592653589793; atan -0.0 -1 -> -3.141592653589793
        atan #e1e400 #e-1e400 -> ~2.3561944902; atan +i 1 -> fails",
    );
}

#[test]
fn representations() {
    check(
        "exact 0.1 -> 3602879701896397/36028797018963968; exact -3.0 -> -3; exact +inf.0 -> fails
        exact 9223372036854775808.0 -> 9223372036854775808; exact 1.5+0.0i -> 3/2; inexact 1/2+i -> 0.5+1.0i
        numerator 0.75 -> 3.0; denominator 0.75 -> 4.0; denominator 0 -> 1; numerator +nan.0 -> fails
        rationalize 31/100 1/50 -> 3/10; rationalize -3/10 1/10 -> -1/3; rationalize 0.3 1/10 -> 0.3333333333333333
        rationalize 7/2 3/2 -> 2; rationalize 5/7 0 -> 5/7; rationalize 1 2 -> 0; rationalize 3 +inf.0 -> 0.0
        make-rectangular 1.5 0 -> 1.5; make-rectangular +i 1 -> fails; make-polar 2 0 -> 2
        real-part 1+2i -> 1; imag-part 1.5 -> 0; real-part x -> fails; magnitude 3-4i -> 5; angle 2 -> 0
        number->string -255/2 16 -> -ff/2; number->string 2.625 2 -> 10.101; number->string 16.0 16 -> 10.0
        number->string 1 1 -> fails; number->string 0.5 3 -> fails; number->string 1 10 5 -> fails
        number->string 1.5 10 24 -> 1.5|24; number->string 1.1 10 24 -> 1.1|52",
    );
}
