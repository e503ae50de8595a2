//! Making a procedure of an operand that lies very deep in others.
//!
//! In `(+ (f 1) (+ (f 2) (+ (f 3) …)))`, each call has all the earlier results to save, so the code
//! would grow with the square of the depth. As a procedure, the inner part saves only its own.

use cargo_scheme_expander::core::Expr;

const DEEPEST: usize = 24;

/// `depth` counts the expressions around `expr` that wait for its value, within its procedure.
pub(super) fn bound_depth(expr: &mut Expr, depth: usize) {
    match expr {
        Expr::Lambda(_) => expr.for_each_child_mut(|body| bound_depth(body, 0)),
        Expr::Call(..) | Expr::If(..) | Expr::Block(..) if depth >= DEEPEST => {
            bound_depth(expr, 0);
            *expr = Expr::call(Expr::lambda(None, Vec::new(), None, expr.take()), Vec::new(), None);
        }
        Expr::If(test, then, otherwise) => {
            bound_depth(test, depth + 1);
            [then, otherwise].into_iter().for_each(|arm| bound_depth(arm, depth));
        }
        Expr::Block(_, result) => {
            let mut last = result.take();
            bound_depth(&mut last, depth);
            expr.for_each_child_mut(|value| bound_depth(value, depth + 1));
            if let Expr::Block(_, result) = expr {
                **result = last;
            }
        }
        _ => expr.for_each_child_mut(|operand| bound_depth(operand, depth + 1)),
    }
}
