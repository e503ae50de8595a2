//! The common operations on flonums alone. Where the result is not real, it is NaN.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::primitives::equivalence::chain;
use cargo_scheme_core::value::Value;

#[inline(always)]
fn fixnum_to_flonum(_: &mut Cx, n: i64) -> Option<f64> {
    Some(n as f64)
}

macro_rules! functions {
    ($($name:ident: |$($x:ident),+| $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(_: &mut Cx, $($x: f64),+) -> Option<f64> {
            Some($result)
        }
    )*};
}

functions! {
    fl_add: |x, y| x + y;
    fl_subtract: |x, y| x - y;
    fl_multiply: |x, y| x * y;
    fl_divide: |x, y| x / y;
    fl_min: |x, y| if x < y || x.is_nan() { x } else { y };
    fl_max: |x, y| if x > y || x.is_nan() { x } else { y };
    fl_negate: |x| -x;
    fl_abs: |x| x.abs();
    fl_sqrt: |x| x.sqrt();
    fl_expt: |x, y| x.powf(y);
    fl_asin: |x| x.asin();
    fl_acos: |x| x.acos();
}

fn fl_log(_: &mut Cx, x: f64, base: Option<f64>) -> Option<f64> {
    Some(base.map_or(x.ln(), |base| x.log(base)))
}

fn fl_atan(_: &mut Cx, y: f64, x: Option<f64>) -> Option<f64> {
    Some(x.map_or_else(|| y.atan(), |x| y.atan2(x)))
}

type Operation = fn(&mut Cx, f64, f64) -> Option<f64>;

fn fold(cx: &mut Cx, first: f64, rest: &[Value], operation: Operation) -> Option<f64> {
    rest.iter().try_fold(first, |x, &next| cx.expect(next).and_then(|y| operation(cx, x, y)))
}

fn fl_add_all(cx: &mut Cx, terms: &[Value]) -> Option<f64> {
    // Only the negative zero leaves the sign of every term alone.
    fold(cx, if terms.is_empty() { 0.0 } else { -0.0 }, terms, fl_add)
}

fn fl_multiply_all(cx: &mut Cx, factors: &[Value]) -> Option<f64> {
    fold(cx, 1.0, factors, fl_multiply)
}

fn fl_subtract_all(cx: &mut Cx, first: f64, rest: &[Value]) -> Option<f64> {
    if rest.is_empty() { Some(-first) } else { fold(cx, first, rest, fl_subtract) }
}

fn fl_divide_all(cx: &mut Cx, first: f64, rest: &[Value]) -> Option<f64> {
    if rest.is_empty() { Some(first.recip()) } else { fold(cx, first, rest, fl_divide) }
}

fn fl_min_of_all(cx: &mut Cx, first: f64, rest: &[Value]) -> Option<f64> {
    fold(cx, first, rest, fl_min)
}

fn fl_max_of_all(cx: &mut Cx, first: f64, rest: &[Value]) -> Option<f64> {
    fold(cx, first, rest, fl_max)
}

/// Defines a comparison of two flonums, and the same of a chain.
macro_rules! comparisons {
    ($($two:ident, $all:ident: $operator:tt;)*) => {$(
        #[inline(always)]
        fn $two(_: &mut Cx, x: f64, y: f64) -> Option<bool> {
            Some(x $operator y)
        }

        fn $all(cx: &mut Cx, x: f64, y: f64, rest: &[Value]) -> Option<bool> {
            Some(chain(cx, y, rest, |x, y| x $operator y)? && x $operator y)
        }
    )*};
}

comparisons! {
    fl_equal, fl_all_equal: ==;
    fl_less, fl_all_less: <;
    fl_greater, fl_all_greater: >;
    fl_less_or_equal, fl_all_less_or_equal: <=;
    fl_greater_or_equal, fl_all_greater_or_equal: >=;
}

cargo_scheme_core::primitives! {
    inline {
        "fixnum->flonum" => fixnum_to_flonum(n): Computes.always(&fx::to_flonum);
        "fl+" => fl_add(x y): Computes.always(&fl::add);
        "fl-" => fl_negate(x): Computes.always(&fl::negate);
        "fl-" => fl_subtract(x y): Computes.always(&fl::sub);
        "fl*" => fl_multiply(x y): Computes.always(&fl::mul);
        "fl/" => fl_divide(x y): Computes.always(&fl::div);
        "flabs" => fl_abs(x): Computes.always(&fl::abs);
        "flsqrt" => fl_sqrt(x): Computes.always(&fl::root_or_nan);
        "fl=?" => fl_equal(x y): Tests.always(&fl::eq);
        "fl<?" => fl_less(x y): Tests.always(&fl::lt);
        "fl>?" => fl_greater(x y): Tests.always(&fl::gt);
        "fl<=?" => fl_less_or_equal(x y): Tests.always(&fl::le);
        "fl>=?" => fl_greater_or_equal(x y): Tests.always(&fl::ge);
    }
    checked {
        "fl+" => fl_add_all(..terms): Computes or fl_add;
        "fl-" => fl_subtract_all(first ..rest): Computes or fl_subtract;
        "fl*" => fl_multiply_all(..factors): Computes or fl_multiply;
        "fl/" => fl_divide_all(first ..rest): Computes or fl_divide;
        "flmin" => fl_min_of_all(first ..rest): Computes;
        "flmax" => fl_max_of_all(first ..rest): Computes;
        "fl=?" => fl_all_equal(x y ..rest): Tests or fl_equal;
        "fl<?" => fl_all_less(x y ..rest): Tests or fl_less;
        "fl>?" => fl_all_greater(x y ..rest): Tests or fl_greater;
        "fl<=?" => fl_all_less_or_equal(x y ..rest): Tests or fl_less_or_equal;
        "fl>=?" => fl_all_greater_or_equal(x y ..rest): Tests or fl_greater_or_equal;
        "flexpt" => fl_expt(x y): Computes;
        "fllog" => fl_log(x [base]): Computes;
        "flasin" => fl_asin(x): Computes;
        "flacos" => fl_acos(x): Computes;
        "flatan" => fl_atan(y [x]): Computes;
    }
}
