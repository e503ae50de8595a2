//! Chez Scheme's parameters that bear on printing.

use crate::data::parameter::Parameter;
use crate::machine::{Cx, Singleton};
use crate::value::{Record, RecordType, Value};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// Whether gensyms are written with their unique names.
    pub shows_gensyms: bool,
    /// Whether all that occurs twice gets a label.
    pub labels_repeats: bool,
    /// How many elements of each list or vector are shown, and how many of those may nest.
    pub length: usize,
    pub level: usize,
    pub radix: u32,
    /// The least mantissa width to give a flonum.
    pub precision: Option<u64>,
    /// Whether a vector starts with its length, and leaves out the repetitions of its last element.
    pub counts_vectors: bool,
    pub writers: Writers,
}

impl Settings {
    pub const DEFAULT: Settings = Settings {
        shows_gensyms: true,
        labels_repeats: false,
        length: usize::MAX,
        level: usize::MAX,
        radix: 10,
        precision: None,
        counts_vectors: false,
        writers: Writers::NONE,
    };

    /// The parameters are those of `(cargo-scheme chez printing)`, if the program has that.
    pub fn current(cx: &Cx) -> Settings {
        let Some(parameters) = cx.hook(Singleton::PrintParameters) else {
            return Settings::DEFAULT;
        };
        let mut values = parameters.items().filter_map(Parameter::of).map(Parameter::get);
        let [gensym, graph, length, level, radix, precision, vector_length, writers] =
            [(); 8].map(|()| values.next().unwrap_or(Value::FALSE));
        let count = |value: Value| usize::try_from(value.as_fixnum()?).ok();
        Settings {
            // A symbol, such as `pretty`, asks for the short names.
            shows_gensyms: gensym.is_true() && gensym.as_symbol().is_none(),
            labels_repeats: graph.is_true(),
            length: count(length).unwrap_or(usize::MAX),
            level: count(level).unwrap_or(usize::MAX),
            radix: count(radix).map_or(10, |radix| radix.clamp(2, 36) as u32),
            precision: count(precision).map(|bits| bits as u64),
            counts_vectors: vector_length.is_true(),
            writers: Writers(writers),
        }
    }
}

/// An association list of the record types whose records Scheme code prints.
#[derive(Clone, Copy)]
pub(super) struct Writers(Value);

impl Writers {
    pub const NONE: Writers = Writers(Value::NULL);

    pub fn cover(self, record: Record) -> bool {
        let types = self.0.items().filter_map(|entry| entry.as_pair()?.car().as_record_type());
        types.map(RecordType::value).any(|it| record.is_a(it))
    }
}
