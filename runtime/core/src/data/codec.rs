//! Data as bytes: how quoted constants travel in generated crates and in the cache.
//!
//! The bytes list a datum's objects, itself first, and then the contents of those that have any, as
//! indices into that list. So sharing and cycles survive, and neither direction recurses.
//!
//! A record type can travel if it is nongenerative, since its uid says which type it is on arrival.
//! So can its records.

use rustc_hash::FxHashMap;

use super::keyword::Keyword;
use super::regexp::Regexp;
use crate::machine::Cx;
use crate::value::{
    Bignum, Bytevector, Complex, Ratio, Record, RecordType, Symbol, Text, Value, ValueBox, Vector,
};

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits to a byte, the least significant first.
    pub fn number(&mut self, mut n: u64) {
        while n >= 0x80 {
            self.0.push(n as u8 | 0x80);
            n >>= 7;
        }
        self.0.push(n as u8);
    }

    pub fn size(&mut self, n: usize) {
        self.number(n as u64);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.size(bytes.len());
        self.0.extend_from_slice(bytes);
    }
}

/// Each method gives `None` if the bytes are malformed.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn number(&mut self) -> Option<u64> {
        let mut n = 0;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first()?;
            n |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(n);
            }
        }
        None
    }

    pub fn size(&mut self) -> Option<usize> {
        usize::try_from(self.number()?).ok()
    }

    /// The length of something that takes at least a byte an element.
    pub fn count(&mut self) -> Option<usize> {
        self.size().filter(|&count| count <= self.0.len())
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.size()?;
        self.0.split_off(..length)
    }

    pub fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }
}

const IMMEDIATE: u64 = 0;
const PAIR: u64 = 1;
const VECTOR: u64 = 2;
const SYMBOL: u64 = 3;
const TEXT: u64 = 4;
const BYTEVECTOR: u64 = 5;
const FLONUM: u64 = 6;
const BIGNUM: u64 = 7;
const RATIO: u64 = 8;
const COMPLEX: u64 = 9;
const BOX: u64 = 10;
const RECORD: u64 = 11;
const RECORD_TYPE: u64 = 12;
const ATTACHMENT: u64 = 13;
const KEYWORD: u64 = 14;
const REGEXP: u64 = 15;

/// The bytes of `datum`, or a part of it that has no written form, such as a procedure.
pub fn encode(datum: Value) -> Result<Vec<u8>, Value> {
    encode_around(datum, &mut |_| None)
}

/// As [`encode`], but a part with no written form is offered to `attach`, which may give the number
/// under which it travels beside the bytes.
pub fn encode_around(
    datum: Value,
    attach: &mut dyn FnMut(Value) -> Option<usize>,
) -> Result<Vec<u8>, Value> {
    let mut objects = vec![datum];
    let mut indices = FxHashMap::from_iter([(datum, 0)]);
    let (mut shells, mut contents) = (Writer::default(), Writer::default());
    let mut next = 0;
    while let Some(&object) = objects.get(next) {
        next += 1;
        let mut index_of = |part: Value| {
            *indices.entry(part).or_insert_with(|| {
                objects.push(part);
                objects.len() - 1
            })
        };
        let mut refer = |part: Value| contents.size(index_of(part));
        if let Some(pair) = object.as_pair() {
            shells.number(PAIR);
            refer(pair.car());
            refer(pair.cdr());
        } else if let Some(vector) = object.as_vector() {
            shells.number(VECTOR);
            shells.size(vector.len());
            vector.iter().for_each(refer);
        } else if let Some(container) = object.as_box() {
            shells.number(BOX);
            refer(container.contents());
        } else if let Some(record) = object.as_record()
            && record.record_type().uid().is_true()
        {
            shells.number(RECORD);
            shells.size(index_of(record.record_type().value()));
            (0..)
                .map_while(|index| record.get(index))
                .for_each(|field| contents.size(index_of(field)));
        } else if let Some(of) = object.as_record_type()
            && of.uid().is_true()
        {
            shells.number(RECORD_TYPE);
            [of.name(), of.size(), of.uid()]
                .into_iter()
                .try_for_each(|it| write_atom(&mut shells, it))?;
            [of.parent(), of.field_names(), of.traits()].into_iter().for_each(refer);
        } else if let Err(part) = write_atom(&mut shells, object) {
            shells.number(ATTACHMENT);
            shells.size(attach(part).ok_or(part)?);
        }
    }
    let mut bytes = Writer::default();
    bytes.size(objects.len());
    Ok([bytes.0, shells.0, contents.0].concat())
}

fn write_atom(out: &mut Writer, atom: Value) -> Result<(), Value> {
    if !atom.is_pointer() {
        out.number(IMMEDIATE);
        out.number(atom.bits());
    } else if let Some(symbol) = atom.as_symbol() {
        out.number(SYMBOL);
        out.bytes(symbol.disclose().as_bytes());
    } else if let Some(text) = atom.as_text() {
        out.number(TEXT);
        out.bytes(&text.to_utf8());
    } else if let Some(bytes) = atom.as_bytevector() {
        out.number(BYTEVECTOR);
        out.bytes(&bytes.iter().collect::<Vec<u8>>());
    } else if let Some(x) = atom.as_flonum() {
        out.number(FLONUM);
        out.number(x.to_bits());
    } else if let Some(big) = atom.as_bignum() {
        out.number(BIGNUM);
        out.number(big.is_negative().into());
        out.size(big.limbs().len());
        big.limbs().iter().for_each(|&limb| out.number(limb));
    } else if let Some(ratio) = atom.as_ratio() {
        out.number(RATIO);
        write_atom(out, ratio.numerator())?;
        write_atom(out, ratio.denominator())?;
    } else if let Some(z) = atom.as_complex() {
        out.number(COMPLEX);
        write_atom(out, z.real())?;
        write_atom(out, z.imaginary())?;
    } else if let Some(name) = Keyword::name_of(atom) {
        out.number(KEYWORD);
        out.bytes(name.as_bytes());
    } else if let Some(regexp) = Regexp::of(atom) {
        out.number(REGEXP);
        out.bytes(regexp.source.as_bytes());
        out.number(regexp.is_extended.into());
        out.number(regexp.is_of_bytes.into());
    } else {
        return Err(atom);
    }
    Ok(())
}

/// The datum that [`encode`] gave these bytes for.
pub fn decode(cx: &mut Cx, bytes: &[u8]) -> Option<Value> {
    decode_around(cx, bytes, &[])
}

/// The same for [`encode_around`].
pub fn decode_around(cx: &mut Cx, bytes: &[u8], attachments: &[Value]) -> Option<Value> {
    let input = &mut Reader(bytes);
    let (mut objects, mut records) = (Vec::new(), Vec::new());
    for index in 0..input.count()? {
        objects.push(match input.number()? {
            ATTACHMENT => *attachments.get(input.size()?)?,
            // It cannot be made before its type is.
            RECORD => {
                records.push((index, input.size()?));
                Value::FALSE
            }
            tag => read_shell(cx, tag, input)?,
        });
    }
    for (index, type_index) in records {
        let of = objects.get(type_index)?.as_record_type()?;
        let size =
            usize::try_from(of.size().as_fixnum()?).ok().filter(|&size| size <= bytes.len())?;
        objects[index] = Record::new(cx, of, &vec![Value::FALSE; size]).value();
    }
    let mut part = || objects.get(input.size()?).copied();
    for object in &objects {
        if let Some(pair) = object.as_pair() {
            pair.set_car(cx, part()?);
            pair.set_cdr(cx, part()?);
        } else if let Some(vector) = object.as_vector() {
            (0..vector.len()).try_for_each(|index| vector.set(cx, index, part()?))?;
        } else if let Some(container) = object.as_box() {
            container.set(cx, part()?);
        } else if let Some(record) = object.as_record() {
            let size = record.record_type().size().as_fixnum()? as usize;
            (0..size).try_for_each(|index| record.set(cx, index, part()?))?;
        } else if let Some(of) = object.as_record_type() {
            let (parent, field_names, traits) = (part()?, part()?, part()?);
            // A type that this heap knew already stays as it is.
            if !of.field_names().is_true() {
                of.fill(cx, parent, field_names, traits);
            }
        }
    }
    objects.first().copied()
}

/// The text of an encoded string.
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    let mut input = Reader(bytes);
    (input.size()? == 1 && input.number()? == TEXT).then(|| input.text())?
}

/// An atom, or a container that is yet to be filled.
fn read_shell(cx: &mut Cx, tag: u64, input: &mut Reader<'_>) -> Option<Value> {
    let mut atom = |cx: &mut Cx| read_shell(cx, input.number()?, input);
    Some(match tag {
        RECORD_TYPE => {
            let (name, size, uid, none) = (atom(cx)?, atom(cx)?, atom(cx)?, Value::FALSE);
            let shell = RecordType::new(cx, name, none, size, none, none, uid);
            // If another definition has taken the uid, the records must still fit their type.
            Some(shell.intern(cx, uid)?).filter(|of| of.size() == size).unwrap_or(shell).value()
        }
        IMMEDIATE => Value::from_immediate_bits(input.number()?)?,
        PAIR => cx.cons(Value::NULL, Value::NULL),
        VECTOR => Vector::from_fn(cx, input.count()?, |_| Value::NULL).value(),
        BOX => ValueBox::new(cx, Value::NULL).value(),
        SYMBOL => Symbol::intern(cx, input.text()?).value(),
        KEYWORD => Keyword::intern(cx, input.text()?),
        REGEXP => {
            let source = input.text()?.into();
            cx.new_foreign(Regexp::new(source, input.number()? != 0, input.number()? != 0))
        }
        TEXT => Text::from_str(cx, input.text()?).value(),
        BYTEVECTOR => Bytevector::new(cx, input.bytes()?).value(),
        FLONUM => Value::flonum(cx, f64::from_bits(input.number()?)),
        BIGNUM => {
            let negative = input.number()? != 0;
            let limbs: Option<Vec<u64>> = (0..input.count()?).map(|_| input.number()).collect();
            Bignum::new(cx, negative, &limbs?).value()
        }
        RATIO => {
            let (numerator, denominator) = (atom(cx)?, atom(cx)?);
            Ratio::new(cx, numerator, denominator).value()
        }
        COMPLEX => {
            let (real, imaginary) = (atom(cx)?, atom(cx)?);
            Complex::new(cx, real, imaginary).value()
        }
        _ => return None,
    })
}
