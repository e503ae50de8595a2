//! Records and procedures in a transformer's output.
//!
//! Those of one output form a [`Bundle`]. The heap where the transformer ran keeps the objects
//! themselves. Any other decodes the bundle once, so they share there what they shared at home.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, Mark, Syntax};
use cargo_scheme_core::data::codec;
use cargo_scheme_core::machine::{Cx, Root};
use cargo_scheme_core::value::{Argument, IntoValue, Symbol, Value, Vector};

/// What a part that cannot travel, such as a procedure, becomes in another heap.
const LEFT_BEHIND: &str = "#<object of another file's expansion>";

pub struct Bundle {
    /// Tells it from every other, of whichever expansion.
    pub(super) mark: Mark,
    /// Filled in when all of the output has been seen.
    pub(super) contents: RefCell<Contents>,
}

/// The encoded vector of the objects, and its attachments: the syntax objects within them, which
/// keep their own context, and `None` for each part that cannot travel.
pub(super) type Contents = (Rc<[u8]>, Vec<Option<Syntax>>);

/// The vector of each bundle that this heap has made or met.
#[derive(Default)]
struct Bundles(FxHashMap<u64, Root>);

impl Bundle {
    pub(super) fn object(&self, cx: &mut Cx, index: usize) -> Value {
        let root =
            cx.state::<Bundles>().0.get(&self.mark.0).copied().unwrap_or_else(|| self.unpack(cx));
        let objects = cx.root(root).as_vector();
        objects.and_then(|objects| objects.get(index)).expect("`Packer` gave out the index")
    }

    fn unpack(&self, cx: &mut Cx) -> Root {
        let (bytes, attachments) = &*self.contents.borrow();
        let attachments = attachments.iter().map(|attachment| match attachment {
            Some(syntax) => syntax.clone().into_value(cx),
            None => Symbol::intern(cx, LEFT_BEHIND).value(),
        });
        let attachments: Vec<_> = attachments.collect();
        let objects = codec::decode_around(cx, bytes, &attachments).expect("`Packer` encoded it");
        self.keep(cx, objects)
    }

    fn keep(&self, cx: &mut Cx, objects: Value) -> Root {
        let root = cx.new_root(objects);
        cx.state::<Bundles>().0.insert(self.mark.0, root);
        root
    }
}

/// Gathers the objects of one output.
pub(super) struct Packer<'a> {
    cx: &'a mut Cx,
    bundle: Option<Rc<Bundle>>,
    objects: Vec<Value>,
}

impl<'a> Packer<'a> {
    pub fn new(cx: &'a mut Cx) -> Packer<'a> {
        Packer { cx, bundle: None, objects: Vec::new() }
    }

    /// The form that stands for `value`, if it is a record or a procedure.
    pub fn add(&mut self, value: Value) -> Option<Form> {
        if value.as_record().is_none() && value.as_closure().is_none() {
            return None;
        }
        Some(Form::Object(self.push(value), self.objects.len() - 1))
    }

    /// A bundle whose one object is `value`, unless that is the empty list.
    pub fn alone(cx: &'a mut Cx, value: Value) -> Option<Rc<Bundle>> {
        let mut packer = Packer::new(cx);
        let bundle = (value != Value::NULL).then(|| packer.push(value));
        packer.finish();
        bundle
    }

    fn push(&mut self, value: Value) -> Rc<Bundle> {
        self.objects.push(value);
        let new = || Rc::new(Bundle { mark: self.cx.marks.fresh(), contents: RefCell::default() });
        Rc::clone(self.bundle.get_or_insert_with(new))
    }

    pub fn finish(self) {
        let Some(bundle) = self.bundle else { return };
        let objects = Vector::new(self.cx, &self.objects).value();
        let mut attachments = Vec::new();
        let bytes = codec::encode_around(objects, &mut |part| {
            attachments.push(Syntax::accept(part));
            Some(attachments.len() - 1)
        });
        bundle.contents.replace((bytes.expect("every part is attached").into(), attachments));
        bundle.keep(self.cx, objects);
    }
}

impl Syntax {
    /// Whether any part of it is a record or a procedure of a bundle.
    pub fn has_objects(&self) -> bool {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        while let Some(syntax) = pending.pop() {
            match syntax.form() {
                Form::Object(..) => return true,
                _ if !seen.insert(Rc::as_ptr(&syntax.node)) => {}
                Form::List(items, tail) => pending.extend(items.iter().chain(tail)),
                Form::Vector(items) => pending.extend(items),
                _ => {}
            }
        }
        false
    }
}

/// A part of `datum` that exists only in its own heap, if there is one.
pub fn part_that_cannot_travel(datum: Value) -> Option<Value> {
    codec::encode_around(datum, &mut |part| Syntax::accept(part).map(|_| 0)).err()
}
