//! The arguments that do not travel in registers.
//!
//! They are put in the `Cx`, and not on the native stack, so that the call can still be a jump. The
//! callee takes them out before it does anything else, so they are no roots.

use super::frames::read_alone;
use super::{Cx, Module, Outcome, SiteId};
use crate::value::{Pair, Value};

const NEAR: usize = 32;

pub(super) struct Arguments {
    near: [Value; NEAR],
    far: Vec<Value>,
    /// The call, for an error: a tail call leaves no frame to say where it was.
    site: SiteId,
    /// How many there are, for [`Cx::otherwise_more`].
    count: usize,
}

impl Default for Arguments {
    fn default() -> Arguments {
        Arguments { near: [Value::NULL; NEAR], far: Vec::new(), site: SiteId::NONE, count: 0 }
    }
}

/// Defines what stands in for the entries that a callee lacks.
macro_rules! stand_ins {
    ($($name:ident $count:literal ($($index:literal $argument:ident)*))*) => {$(
        #[inline(never)]
        pub fn $name(&mut self, callee: Value $(, $argument: Value)*) -> Outcome {
            $(self.pass($index, $argument);)*
            self.call_any(self.arguments.site, callee, $count)
        }
    )*};
}

impl Cx {
    stand_ins! {
        otherwise0 0 () otherwise1 1 (0 a) otherwise2 2 (0 a 1 b) otherwise3 3 (0 a 1 b 2 c)
        otherwise4 4 (0 a 1 b 2 c 3 d)
    }

    #[inline(never)]
    pub fn otherwise_more(
        &mut self,
        callee: Value,
        a: Value,
        b: Value,
        c: Value,
        d: Value,
    ) -> Outcome {
        self.arguments.near[..4].copy_from_slice(&[a, b, c, d]);
        self.call_any(self.arguments.site, callee, self.arguments.count)
    }

    /// Gives a stand-in what it has no register left for. Only that for many arguments needs a `count`.
    #[inline(always)]
    pub fn call_from(&mut self, module: &Module, site: u32, count: Option<usize>) {
        crate::hint::unlikely();
        if let Some(count) = count {
            self.arguments.count = count;
        }
        self.arguments.site = if site == 0 { SiteId::NONE } else { module.site(site) };
    }

    /// Gives the next call its argument at `index`.
    #[inline(always)]
    pub fn pass(&mut self, index: usize, value: Value) {
        if index < NEAR { self.arguments.near[index] = value } else { self.pass_far(index, value) }
    }

    #[inline(never)]
    fn pass_far(&mut self, index: usize, value: Value) {
        let far = &mut self.arguments.far;
        far.resize(far.len().max(index - NEAR + 1), value);
        far[index - NEAR] = value;
    }

    #[inline(always)]
    pub fn argument(&self, index: usize) -> Value {
        if index < NEAR { self.arguments.near[index] } else { self.arguments.far[index - NEAR] }
    }

    /// A list of the arguments from `start` on, of `count` in all.
    #[inline]
    pub fn rest(&mut self, start: usize, count: usize) -> Value {
        if start == count { Value::NULL } else { self.longer_rest(start, count) }
    }

    fn longer_rest(&mut self, start: usize, count: usize) -> Value {
        match self.arguments.near.get(start..count) {
            Some(&[a]) => Pair::chain(self, [a], Value::NULL),
            Some(&[a, b]) => Pair::chain(self, [a, b], Value::NULL),
            Some(&[a, b, c]) => Pair::chain(self, [a, b, c], Value::NULL),
            _ => (start..count)
                .rfold(Value::NULL, |rest, index| self.cons(self.argument(index), rest)),
        }
    }

    /// Calls any value, with `count` arguments that have been passed.
    #[inline]
    pub fn call_passed(&mut self, site: SiteId, callee: Value, count: usize) -> Outcome {
        let Some(closure) = callee.as_closure() else { return self.refuse_callee(site, callee) };
        let (code, near) = (closure.code(), &self.arguments.near);
        if let (Some(enter), 1) = (code.args1, count) {
            enter(self, callee, near[0])
        } else if let (Some(enter), 2) = (code.args2, count) {
            enter(self, callee, near[0], near[1])
        } else if let (Some(enter), 3) = (code.args3, count) {
            enter(self, callee, near[0], near[1], near[2])
        } else if let (Some(enter), 4) = (code.args4, count) {
            enter(self, callee, near[0], near[1], near[2], near[3])
        } else if let (Some(enter), 0) = (code.args0, count) {
            enter(self, callee)
        } else {
            self.call_any(site, callee, count)
        }
    }

    /// The same, when the callee is known to have no entry of its own for that count.
    #[inline(always)]
    fn call_any(&mut self, site: SiteId, callee: Value, count: usize) -> Outcome {
        let Some(closure) = callee.as_closure() else { return self.refuse_callee(site, callee) };
        self.arguments.site = site;
        (closure.code().any)(self, callee, count)
    }

    /// The same for `count` arguments that have been passed, and then the elements of `list`.
    pub fn call_spread(
        &mut self,
        site: SiteId,
        callee: Value,
        mut count: usize,
        list: Value,
    ) -> Outcome {
        let mut rest = list;
        while let (Some(pair), Some(place)) = (rest.as_pair(), self.arguments.near.get_mut(count)) {
            *place = pair.car();
            (count, rest) = (count + 1, pair.cdr());
        }
        // Only a long list could be a cycle.
        if rest != Value::NULL {
            let Some(total) = self.pass_list(count, rest) else {
                return self.refuse_list(site, list);
            };
            count = total;
        }
        self.call_passed(site, callee, count)
    }

    /// Gives the count of all the arguments, unless `list` is no list.
    #[inline(never)]
    fn pass_list(&mut self, count: usize, list: Value) -> Option<usize> {
        let length = list.list_length()?;
        self.arguments.far.truncate(count - NEAR);
        self.arguments.far.extend(list.items());
        Some(count + length)
    }

    /// Calls any value with any arguments.
    #[inline]
    pub fn call_with(
        &mut self,
        site: SiteId,
        callee: Value,
        arguments: impl Iterator<Item = Value>,
    ) -> Outcome {
        let count = arguments.fold(0, |index, value| {
            self.pass(index, value);
            index + 1
        });
        self.call_passed(site, callee, count)
    }

    #[cold]
    #[inline(never)]
    fn refuse_callee(&mut self, site: SiteId, callee: Value) -> Outcome {
        self.fail::<()>("attempt to call a non-procedure", &[callee]);
        self.locate_failure(site)
    }

    #[cold]
    #[inline(never)]
    fn refuse_list(&mut self, site: SiteId, list: Value) -> Outcome {
        self.wrong_type::<()>("a list", list);
        self.blame(&"apply");
        self.locate_failure(site)
    }

    /// What [`super::Code::any`] does with a count that its procedure does not take.
    #[cold]
    #[inline(never)]
    pub fn refuse_count(&mut self, callee: Value, count: usize) -> Outcome {
        self.wrong_count(callee, count);
        self.locate_failure(self.arguments.site)
    }

    /// A [`super::Code::any`] for Rust code that wants its arguments side by side.
    #[inline(never)]
    pub fn with_arguments(
        &mut self,
        count: usize,
        function: &dyn Fn(&mut Cx, &[Value]) -> Outcome,
    ) -> Outcome {
        let site = self.arguments.site;
        let near = |index: usize| read_alone(&self.arguments.near[index]);
        let outcome = match count {
            0 => function(self, &[]),
            1 => function(self, &[near(0)]),
            2 => function(self, &[near(0), near(1)]),
            3 => function(self, &[near(0), near(1), near(2)]),
            4..=8 => {
                let few: [Value; 8] = std::array::from_fn(near);
                function(self, &few[..count])
            }
            _ => function(self, &Vec::from_iter((0..count).map(|index| self.argument(index)))),
        };
        outcome.or_else(|| self.locate_failure(site))
    }
}
