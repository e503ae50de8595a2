//! `quote` and `quasiquote`.

use cargo_scheme_runtime::syntax::Syntax;

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::expand::keyword::{Use, is_keyword};

pub(super) fn quote(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [datum] = &usage.operands[..] else { return Err(usage.malformed()) };
    expander.quotation(datum)
}

pub(super) fn quasiquote(expander: &mut Expander, usage: &Use) -> Result<Expr> {
    let [template] = &usage.operands[..] else { return Err(usage.malformed()) };
    build_or_quote(expander, template, 0)
}

/// The keywords of one kind of quasiquotation.
pub(super) struct Quasi {
    pub quote: &'static str,
    pub unquote: &'static str,
    pub splice: &'static str,
}

const QUASIQUOTE: Quasi =
    Quasi { quote: "quasiquote", unquote: "unquote", splice: "unquote-splicing" };

/// A list in a template, as quasiquotation sees it.
pub(super) enum Shape {
    Unquoted(Syntax),
    /// Its items and its tail, which are templates at this depth.
    Parts(Vec<Syntax>, Option<Syntax>, usize),
}

impl Quasi {
    /// `depth` counts the quasiquotations that are open inside the outermost.
    pub fn shape(
        &self,
        expander: &Expander,
        template: &Syntax,
        depth: usize,
    ) -> Result<Option<Shape>> {
        let Some((mut items, mut tail)) = template.as_dotted() else { return Ok(None) };
        let starts_with =
            |keyword| tail.is_none() && items.len() > 1 && is_keyword(&items[0], keyword);
        let depth = if starts_with(self.quote) {
            depth + 1
        } else if !starts_with(self.unquote) && !starts_with(self.splice) {
            depth
        } else if depth > 0 {
            depth - 1
        } else if starts_with(self.unquote) && items.len() == 2 {
            return Ok(Some(Shape::Unquoted(items.remove(1))));
        } else {
            return Err(expander.error(
                template,
                "this splices, so it must stand among the items of a list or vector",
            ));
        };
        // `(a . ,b)` reads as `(a unquote b)`.
        if let ([_, .., keyword, _], None) = (&items[..], &tail)
            && [self.quote, self.unquote, self.splice].iter().any(|name| is_keyword(keyword, name))
        {
            tail = Some(Syntax::list(items.split_off(items.len() - 2), None));
        }
        Ok(Some(Shape::Parts(items, tail, depth)))
    }

    /// The expressions that an item of a list or vector inserts, and whether they are spliced.
    pub fn insertion(&self, item: &Syntax, depth: usize) -> Option<(Vec<Syntax>, bool)> {
        let head = item.head().filter(|_| depth == 0)?;
        let splices = is_keyword(&head, self.splice);
        (splices || is_keyword(&head, self.unquote))
            .then(|| Some((item.as_list()?.split_off(1), splices)))?
    }
}

fn build_or_quote(expander: &mut Expander, template: &Syntax, depth: usize) -> Result<Expr> {
    build(expander, template, depth)?.map_or_else(|| expander.quotation(template), Ok)
}

/// The code that builds `template`, or `None` if it is constant.
fn build(expander: &mut Expander, template: &Syntax, depth: usize) -> Result<Option<Expr>> {
    expander.nested(template.span, |expander| {
        if let Some(items) = template.as_vector() {
            let list = build_list(expander, &items, None, depth)?;
            return Ok(list.map(|list| expander.primitive("list->vector", vec![list])));
        }
        match QUASIQUOTE.shape(expander, template, depth)? {
            None => Ok(None),
            Some(Shape::Unquoted(form)) => expander.expression(&form).map(Some),
            Some(Shape::Parts(items, tail, depth)) => build_list(expander, &items, tail, depth),
        }
    })
}

enum Piece {
    Constant(Syntax),
    Item(Expr),
    Splice(Expr),
}

fn build_list(
    expander: &mut Expander,
    items: &[Syntax],
    tail: Option<Syntax>,
    depth: usize,
) -> Result<Option<Expr>> {
    let mut pieces = Vec::new();
    let mut is_constant = true;
    for item in items {
        if let Some((forms, splices)) = QUASIQUOTE.insertion(item, depth) {
            is_constant = false;
            pieces.extend(expander.expressions(&forms)?.into_iter().map(if splices {
                Piece::Splice
            } else {
                Piece::Item
            }));
        } else {
            let built = build(expander, item, depth)?;
            is_constant &= built.is_none();
            pieces.push(built.map_or_else(|| Piece::Constant(item.clone()), Piece::Item));
        }
    }
    let mut list =
        match tail.as_ref().map(|tail| build(expander, tail, depth)).transpose()?.flatten() {
            Some(built) => built,
            None if is_constant => return Ok(None),
            None => {
                // What follows the last insertion is one constant.
                let mut end = Vec::new();
                while let Some(Piece::Constant(item)) =
                    pieces.pop_if(|piece| matches!(piece, Piece::Constant(_)))
                {
                    end.push(item);
                }
                end.reverse();
                match pieces.pop_if(|piece| {
                    end.is_empty() && tail.is_none() && matches!(piece, Piece::Splice(_))
                }) {
                    Some(Piece::Splice(last)) => last,
                    _ => expander.quotation(&Syntax::dotted(end, tail, None))?,
                }
            }
        };
    for piece in pieces.into_iter().rev() {
        let (primitive, first) = match piece {
            Piece::Constant(item) => ("cons", expander.quotation(&item)?),
            Piece::Item(item) => ("cons", item),
            Piece::Splice(items) => ("append", items),
        };
        list = expander.primitive(primitive, vec![first, list]);
    }
    Ok(Some(list))
}
