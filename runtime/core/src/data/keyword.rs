//! MzScheme's keywords, written `#:name`. There is one for each name, and it is no symbol.

use rustc_hash::FxHashMap;

use crate::machine::{Cx, Root};
use crate::value::Value;

pub struct Keyword(Box<str>);

#[derive(Default)]
struct Keywords(FxHashMap<Box<str>, Root>);

impl Keyword {
    pub fn intern(cx: &mut Cx, name: &str) -> Value {
        if let Some(&root) = cx.state::<Keywords>().0.get(name) {
            return *cx.root(root);
        }
        let keyword = cx.new_foreign(Keyword(name.into()));
        let root = cx.new_root(keyword);
        cx.state::<Keywords>().0.insert(name.into(), root);
        keyword
    }

    /// The name of `value`, if that is a keyword.
    pub fn name_of<'a>(value: Value) -> Option<&'a str> {
        Some(&value.as_foreign::<Keyword>()?.0)
    }
}
