//! A macro's output as text. The built-in forms in it stay as they are, so it reads as source does.

use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::Symbol;
use rustc_hash::FxHashMap;

use crate::expand::Trail;
use crate::expand::keyword::is_keyword;
use crate::print::{self, Shape, Tree};

/// What lies beyond these limits is shown as `…`. The output of a macro need not end.
const MOST_PARTS: usize = 100_000;
const MOST_DEPTH: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    One,
    All,
}

pub(super) fn text(trail: &Trail, output: &Syntax, steps: Steps) -> String {
    let cx = &mut Cx::new(Settings::default());
    let (identifiers, namesakes) = Default::default();
    let mut builder = Builder { trail, cx, identifiers, namesakes, room: MOST_PARTS };
    let tree = builder.tree(output, steps, 0);
    let spellings: Vec<_> =
        builder.spellings().iter().map(|it| Symbol::intern(cx, it).value()).collect();
    print::text(&[tree], &spellings)
}

struct Builder<'a> {
    trail: &'a Trail,
    cx: &'a mut Cx,
    /// What each [`Tree::Name`] stands for: a name, with the identifier if that is a macro's temporary.
    identifiers: Vec<(Name, Option<Syntax>)>,
    /// The indices of those, by name.
    namesakes: FxHashMap<String, Vec<usize>>,
    room: usize,
}

impl Builder<'_> {
    fn tree(&mut self, form: &Syntax, steps: Steps, depth: usize) -> Tree {
        if self.room == 0 || depth > MOST_DEPTH {
            return Tree::Datum(Symbol::intern(self.cx, "…").value());
        }
        self.room -= 1;
        if let Some(output) = self.trail.output_of(form).filter(|_| steps == Steps::All) {
            return self.tree(output, steps, depth + 1);
        } else if let Some(name) = form.as_identifier() {
            return self.name(name, Some(form).filter(|it| self.trail.is_temporary(it)));
        }
        let head = form.head();
        let is_quotation = head.as_ref().is_some_and(|head| is_keyword(head, "quote"));
        let Some((items, tail)) = form.as_dotted().filter(|_| !is_quotation) else {
            return Tree::Datum(form.to_datum(self.cx));
        };
        let mut parts: Vec<_> = items.iter().map(|it| self.tree(it, steps, depth + 1)).collect();
        if let Some(tail) = tail {
            parts.extend([Tree::Dot, self.tree(&tail, steps, depth + 1)]);
        }
        Tree::List(shape_of(&items), parts)
    }

    fn name(&mut self, name: Name, temporary: Option<&Syntax>) -> Tree {
        let namesakes = self.namesakes.entry(name.to_string()).or_default();
        let is_same = |index: &usize| match (&self.identifiers[*index], temporary) {
            ((_, Some(known)), Some(temporary)) => known.binds(temporary),
            ((known, None), None) => *known == name,
            _ => false,
        };
        Tree::Name(namesakes.iter().copied().find(is_same).unwrap_or_else(|| {
            namesakes.push(self.identifiers.len());
            self.identifiers.push((name, temporary.cloned()));
            self.identifiers.len() - 1
        }))
    }

    /// Where one name has several meanings, the temporaries get a suffix, as in `t.1`.
    fn spellings(self) -> Vec<String> {
        let mut spellings = vec![String::new(); self.identifiers.len()];
        for (name, indices) in &self.namesakes {
            let mut indices = indices.clone();
            indices.sort_by_key(|&index| self.identifiers[index].1.is_some());
            let suffixed = (1..).map(|count| format!("{name}.{count}"));
            let free = suffixed.filter(|it| !self.namesakes.contains_key(it));
            for (index, spelling) in indices.into_iter().zip([name.clone()].into_iter().chain(free))
            {
                spellings[index] = spelling;
            }
        }
        spellings
    }
}

fn shape_of(items: &[Syntax]) -> Shape {
    let Some(head) = items.first().and_then(Syntax::as_identifier) else { return Shape::Column };
    match head.as_str() {
        "begin" | "case-lambda" => Shape::Body(1),
        "let" if items.get(1).is_some_and(|it| it.as_identifier().is_some()) => Shape::Body(3),
        "do" | "syntax-case" => Shape::Body(3),
        "lambda" | "when" | "unless" | "case" | "guard" | "parameterize" | "syntax-rules" => {
            Shape::Body(2)
        }
        name if ["let", "define", "with-"].iter().any(|it| name.starts_with(it)) => Shape::Body(2),
        _ => Shape::Call,
    }
}
