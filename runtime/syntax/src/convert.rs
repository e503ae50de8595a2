//! Between syntax objects and heap data.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Annotation;
use super::quoted::Packer;
use super::tree::Node;
use super::{Atom, Form, Name, Span, Syntax, Wrap};
use cargo_scheme_core::data::Place;
use cargo_scheme_core::io::printer;
use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Argument, IntoValue, Symbol, Value, Vector};

/// How deeply syntax may nest. It bounds the recursion of everything that walks code.
pub const MAX_NESTING: usize = 10_000;

/// Where the reader found each part of each pair and vector.
pub type Spans = FxHashMap<Place, Span>;

/// Why a value cannot be syntax.
pub enum Unfit {
    /// This part of it has no written form.
    Unwritable(Value),
    /// A symbol stands where there is no context to give it.
    BareSymbol(Value),
    TooDeep(Option<Span>),
}

impl Argument for Syntax {
    const EXPECTED: &'static str = "a syntax object";

    fn accept(value: Value) -> Option<Syntax> {
        value.as_foreign::<Syntax>().cloned()
    }
}

impl IntoValue for Syntax {
    fn into_value(self, cx: &mut Cx) -> Value {
        printer::SYNTAX_PRINTER.get_or_init(|| printed);
        cx.new_foreign(self)
    }
}

fn printed(value: Value) -> Option<String> {
    let syntax = value.as_foreign::<Syntax>()?;
    // The printer has no heap of its own in which to strip the syntax.
    let stripped = || printer::brief(syntax.to_datum(&mut Cx::new(Default::default())));
    let text = syntax.as_identifier().map_or_else(stripped, |name| name.to_string());
    Some(format!("#<syntax {text}>"))
}

/// A datum that the reader read from a file.
pub fn from_source(datum: Value, spans: &Spans) -> Result<Syntax, Unfit> {
    let mut keep = Syntax::clone;
    let mut converter = Converter::new(&mut keep, Some(Wrap::default()));
    converter.spans = Some(spans);
    converter.convert(datum, None, 0)
}

/// A datum whose symbols become identifiers with no context.
pub fn from_datum(datum: Value) -> Result<Syntax, Unfit> {
    Converter::new(&mut Syntax::clone, Some(Wrap::default())).convert(datum, None, 0)
}

/// A transformer's result: data with syntax objects in it, each of which goes through `embed`. Bare
/// symbols are refused, unless there is a context for them.
pub fn from_value(
    cx: &mut Cx,
    value: Value,
    context: Option<Wrap>,
    embed: &mut dyn FnMut(&Syntax) -> Syntax,
) -> Result<Syntax, Unfit> {
    let mut converter = Converter::new(embed, context);
    converter.packer = Some(Packer::new(cx));
    let syntax = converter.convert(value, None, 0);
    converter.packer.into_iter().for_each(Packer::finish);
    syntax
}

/// A datum to evaluate, and the object that each part of the result stands for. One with no written
/// form becomes an identifier that is spelt as the object prints.
pub fn from_live_datum(datum: Value) -> Result<(Syntax, Vec<(Syntax, Value)>), Unfit> {
    let mut keep = Syntax::clone;
    let mut converter = Converter::new(&mut keep, Some(Wrap::default()));
    converter.originals = Some(Vec::new());
    Ok((converter.convert(datum, None, 0)?, converter.originals.unwrap_or_default()))
}

struct Converter<'a> {
    embed: &'a mut dyn FnMut(&Syntax) -> Syntax,
    /// What a symbol gets as it becomes an identifier.
    context: Option<Wrap>,
    /// Takes records and procedures, where they are allowed.
    packer: Option<Packer<'a>>,
    originals: Option<Vec<(Syntax, Value)>>,
    spans: Option<&'a Spans>,
    /// The objects converted so far, so that shared ones stay shared. `None` while open.
    seen: FxHashMap<Value, Option<Syntax>>,
    /// The open ones that turned out to contain themselves.
    cyclic: FxHashSet<Value>,
}

impl<'a> Converter<'a> {
    fn new(embed: &'a mut dyn FnMut(&Syntax) -> Syntax, context: Option<Wrap>) -> Self {
        let (seen, cyclic) = Default::default();
        Converter { embed, context, packer: None, originals: None, spans: None, seen, cyclic }
    }

    fn span(&self, container: Value, index: usize) -> Option<Span> {
        self.spans?.get(&(container, index)).copied()
    }

    fn convert(&mut self, value: Value, span: Option<Span>, depth: usize) -> Result<Syntax, Unfit> {
        let is_live = self.originals.is_some();
        let atom = || match Atom::of(value) {
            Ok(atom) => Ok(Syntax::new(Form::Atom(atom), span)),
            Err(_) if is_live => {
                Ok(Syntax::new(Form::Identifier(Name::new(&printer::brief(value))), span))
            }
            Err(part) => Err(Unfit::Unwritable(part)),
        };
        if let Some(symbol) = value.as_symbol() {
            let identifier = Syntax::new(Form::Identifier(Name::new(symbol.disclose())), span);
            return Ok(identifier.with_wrap(self.context.clone().ok_or(Unfit::BareSymbol(value))?));
        } else if value == Value::NULL {
            return Ok(Syntax::list(Vec::new(), span));
        } else if let Some(syntax) = value.as_foreign::<Syntax>() {
            return Ok(syntax.map_pieces(self.embed));
        } else if !value.is_pointer() {
            return atom();
        } else if depth > MAX_NESTING {
            return Err(Unfit::TooDeep(span));
        } else if let Some(annotation) = Annotation::of(value).filter(|_| self.packer.is_none()) {
            return self.convert_annotation(&annotation, depth);
        }
        match self.seen.get(&value) {
            Some(Some(done)) => return Ok(done.clone()),
            Some(None) => {
                self.cyclic.insert(value);
                return Ok(Syntax::list(Vec::new(), span));
            }
            None => self.seen.insert(value, None),
        };
        let has_parts = value.as_pair().is_some() || value.as_vector().is_some();
        let mut syntax = match self.packer.as_mut().and_then(|packer| packer.add(value)) {
            Some(object) => Syntax::new(object, span),
            None if has_parts => self.convert_parts(value, span, depth + 1)?,
            None => atom()?,
        };
        // A cycle can only be quoted, so it need not be taken apart.
        if self.cyclic.remove(&value) {
            syntax = atom()?;
            self.seen.retain(|_, done| done.is_none());
        }
        self.seen.insert(value, Some(syntax.clone()));
        if let Some(originals) = &mut self.originals {
            originals.push((syntax.clone(), value));
        }
        Ok(syntax)
    }

    fn convert_annotation(
        &mut self,
        annotation: &Annotation,
        depth: usize,
    ) -> Result<Syntax, Unfit> {
        let syntax = self.convert(annotation.expression, annotation.span, depth + 1)?;
        // Quoted, it must not give the pairs that hold the annotations of its parts.
        if let Some(originals) = &mut self.originals
            && matches!(syntax.form(), Form::List(..) | Form::Vector(_))
        {
            originals.push((syntax.clone(), annotation.stripped));
        }
        Ok(syntax)
    }

    fn convert_parts(
        &mut self,
        value: Value,
        span: Option<Span>,
        depth: usize,
    ) -> Result<Syntax, Unfit> {
        let mut items = Vec::new();
        if let Some(vector) = value.as_vector() {
            for (index, item) in vector.iter().enumerate() {
                items.push(self.convert(item, self.span(value, index), depth)?);
            }
            return Ok(Syntax::new(Form::Vector(items), span));
        }
        if value.is_circular() {
            self.cyclic.insert(value);
            return Ok(Syntax::list(items, span));
        }
        let (mut last, mut rest) = (value, value);
        while let Some(pair) = rest.as_pair() {
            items.push(self.convert(pair.car(), self.span(rest, 0), depth)?);
            (last, rest) = (rest, pair.cdr());
            if self.seen.contains_key(&rest) {
                break;
            }
        }
        if rest == Value::NULL {
            return Ok(Syntax::list(items, span));
        }
        let tail = self.convert(rest, self.span(last, 1), depth)?;
        // A shared tail is flattened into the list; this remembers it for `to_datum`.
        let shared = rest.as_pair().map(|_| (items.len(), tail.clone()));
        let mut list = Syntax::dotted(items, Some(tail), span);
        if let Some(node) = Rc::get_mut(&mut list.node) {
            node.shared_tail = shared;
        }
        Ok(list)
    }
}

impl Syntax {
    /// `syntax->datum`. Parts that are shared here are shared in the result.
    pub fn to_datum(&self, cx: &mut Cx) -> Value {
        strip(cx, self, &mut FxHashMap::default())
    }
}

fn strip(cx: &mut Cx, syntax: &Syntax, done: &mut FxHashMap<*const Node, Value>) -> Value {
    if let Some(&value) = done.get(&Rc::as_ptr(&syntax.node)) {
        return value;
    }
    let mut strip_all = |cx: &mut Cx, items: &[Syntax]| -> Vec<Value> {
        items.iter().map(|item| strip(cx, item, done)).collect()
    };
    let value = match syntax.form() {
        Form::Identifier(name) => return name.to_symbol(cx),
        Form::Hole(_) | Form::Repeat(..) | Form::Namesake(_) => {
            return Symbol::intern(cx, "_").value();
        }
        Form::Atom(atom) => atom.to_value(cx),
        Form::Object(bundle, index) => bundle.object(cx, *index),
        Form::Vector(items) => {
            let items = strip_all(cx, items);
            Vector::new(cx, &items).value()
        }
        Form::List(items, tail) => {
            let (items, tail) = match &syntax.node.shared_tail {
                Some((start, shared)) => (&items[..*start], Some(shared)),
                None => (&items[..], tail.as_ref()),
            };
            let items = strip_all(cx, items);
            let tail = tail.map_or(Value::NULL, |tail| strip(cx, tail, done));
            cx.list_onto(&items, tail)
        }
    };
    done.insert(Rc::as_ptr(&syntax.node), value);
    value
}
