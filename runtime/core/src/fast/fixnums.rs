//! Shortcuts on fixnums. They work on the tagged words, and decline if the result is no fixnum.

use super::{Attempt, Fixnum, Operand};
use crate::value::Value;

/// A positive divisor rules out overflow.
macro_rules! divide {
    ($a:ident $operation:ident $b:ident) => {{
        let divisor = ensure!(Some($b.get()).filter(|&n| n > 0));
        Fixnum::new($a.get().$operation(divisor))
    }};
}

/// A number of bits that is less than a fixnum has.
#[inline(always)]
fn distance(count: i64) -> Option<u32> {
    if (0..63).contains(&count) { Some(count as u32) } else { None }
}

#[inline(always)]
fn shifted_left(n: Fixnum, count: i64) -> Option<Fixnum> {
    let (even, count) = (n.0 - 1, distance(count)?);
    (even << count >> count == even).then_some(Fixnum(even << count | 1))
}

#[inline(always)]
fn shifted_right(n: Fixnum, count: i64) -> Option<Fixnum> {
    Some(Fixnum(n.0 >> distance(count)? | 1))
}

shortcuts! {
    prefix "fx::";
    total {
        same(n: Fixnum) -> Fixnum = n;
        to_flonum(n: Fixnum) -> f64 = n.get() as f64;
        eq(a: Fixnum, b: Fixnum) -> bool = a.0 == b.0;
        lt(a: Fixnum, b: Fixnum) -> bool = a.0 < b.0;
        gt(a: Fixnum, b: Fixnum) -> bool = a.0 > b.0;
        le(a: Fixnum, b: Fixnum) -> bool = a.0 <= b.0;
        ge(a: Fixnum, b: Fixnum) -> bool = a.0 >= b.0;
        is_zero(n: Fixnum) -> bool = n.0 == 1;
        is_positive(n: Fixnum) -> bool = n.0 > 1;
        is_negative(n: Fixnum) -> bool = n.0 < 0;
        is_odd(n: Fixnum) -> bool = n.0 & 2 != 0;
        is_even(n: Fixnum) -> bool = n.0 & 2 == 0;
        min(a: Fixnum, b: Fixnum) -> Fixnum = a.min(b);
        max(a: Fixnum, b: Fixnum) -> Fixnum = a.max(b);
        and(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(a.0 & b.0);
        or(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(a.0 | b.0);
        xor(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(a.0 ^ b.0 | 1);
        not(n: Fixnum) -> Fixnum = Fixnum(n.0 ^ !1);
    }
    partial {
        add(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(ensure!(a.0.checked_add(b.0.wrapping_sub(1))));
        sub(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(ensure!(a.0.checked_sub(b.0.wrapping_sub(1))));
        mul(a: Fixnum, b: Fixnum) -> Fixnum = Fixnum(ensure!(a.0.wrapping_sub(1).checked_mul(b.get())) | 1);
        square(n: Fixnum) -> Fixnum = Fixnum(ensure!(n.0.wrapping_sub(1).checked_mul(n.get())) | 1);
        negate(n: Fixnum) -> Fixnum = Fixnum(ensure!(2i64.checked_sub(n.0)));
        abs(n: Fixnum) -> Fixnum = ensure!(Fixnum::checked(n.get().abs()));
        quotient(a: Fixnum, b: Fixnum) -> Fixnum = divide!(a wrapping_div b);
        remainder(a: Fixnum, b: Fixnum) -> Fixnum = divide!(a wrapping_rem b);
        div(a: Fixnum, b: Fixnum) -> Fixnum = divide!(a div_euclid b);
        modulo(a: Fixnum, b: Fixnum) -> Fixnum = divide!(a rem_euclid b);
        shift_left(n: Fixnum, count: Fixnum) -> Fixnum = ensure!(shifted_left(n, count.get()));
        shift_right(n: Fixnum, count: Fixnum) -> Fixnum = ensure!(shifted_right(n, count.get()));
        shift(n: Fixnum, count: Fixnum) -> Fixnum =
            ensure!(if count.0 < 0 { shifted_right(n, -count.get()) } else { shifted_left(n, count.get()) });
    }
}
