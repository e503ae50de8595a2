//! Numbers and text that take several bytes of a bytevector, in either order.

use std::cell::Cell;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::number::{Integer, Real};
use cargo_scheme_core::primitives::lists::{length, reserve_list};
use cargo_scheme_core::value::{Argument, Bytevector, Symbol, Text, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Big,
    Little,
}

impl Order {
    const NATIVE: Order = if cfg!(target_endian = "big") { Order::Big } else { Order::Little };

    /// Where the byte of this significance is, in a field of `size` bytes.
    #[inline(always)]
    fn place(self, significance: usize, size: usize) -> usize {
        if self == Order::Little { significance } else { size - 1 - significance }
    }

    /// The number in a field of at most eight bytes.
    #[inline(always)]
    fn load(self, field: &[Cell<u8>]) -> u64 {
        let byte = |index| u64::from(field[self.place(index, field.len())].get());
        (0..field.len()).fold(0, |word, index| word | byte(index) << (8 * index))
    }

    /// Fills a field with the low bytes of `words`, which have the least significant first.
    #[inline(always)]
    fn store(self, field: &[Cell<u8>], words: &[u64]) {
        for index in 0..field.len() {
            field[self.place(index, field.len())].set((words[index / 8] >> (index % 8 * 8)) as u8);
        }
    }
}

impl Argument for Order {
    const EXPECTED: &'static str = "an endianness, big or little";

    fn accept(value: Value) -> Option<Order> {
        match value.as_symbol()?.name() {
            "big" => Some(Order::Big),
            "little" => Some(Order::Little),
            _ => None,
        }
    }
}

fn native_endianness(cx: &mut Cx) -> Option<Symbol> {
    Some(Symbol::intern(cx, if Order::NATIVE == Order::Big { "big" } else { "little" }))
}

/// The number of bytes in a field.
struct Size(usize);

impl Argument for Size {
    const EXPECTED: &'static str = "a positive size";

    fn accept(value: Value) -> Option<Size> {
        usize::accept(value).filter(|&size| size > 0).map(Size)
    }
}

type Field = &'static [Cell<u8>];

#[inline(always)]
fn field(cx: &mut Cx, bytes: Bytevector, index: usize, size: usize) -> Option<Field> {
    let field = bytes.cells().get(index..).and_then(|rest| rest.get(..size));
    field.or_else(|| cx.out_of_range(bytes.value(), index))
}

#[inline(always)]
fn aligned_field(cx: &mut Cx, bytes: Bytevector, index: usize, size: usize) -> Option<Field> {
    if !index.is_multiple_of(size) {
        return cx
            .wrong_type("an index that is a multiple of the size", Value::fixnum(index as i64));
    }
    field(cx, bytes, index, size)
}

/// How a field holds a number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Unsigned,
    Signed,
    /// Of four bytes or eight.
    Float,
}

impl Format {
    #[inline(always)]
    fn read(self, cx: &mut Cx, field: Field, order: Order) -> Value {
        match (self, field.len()) {
            (Format::Float, 4) => {
                Value::flonum(cx, f32::from_bits(order.load(field) as u32).into())
            }
            (Format::Float, _) => Value::flonum(cx, f64::from_bits(order.load(field))),
            (Format::Unsigned, ..8) => Value::fixnum(order.load(field) as i64),
            (Format::Signed, size @ ..=8) => {
                let spare = 64 - 8 * size;
                Integer::new(cx, (order.load(field) as i64) << spare >> spare).value()
            }
            (Format::Unsigned, 8) if order.load(field) <= Value::FIXNUM_MAX as u64 => {
                Value::fixnum(order.load(field) as i64)
            }
            _ => self.read_any_integer(cx, field, order),
        }
    }

    #[inline(never)]
    fn read_any_integer(self, cx: &mut Cx, field: Field, order: Order) -> Value {
        let size = field.len();
        let byte = |significance| field[order.place(significance, size)].get();
        let sign = if self == Format::Signed && byte(size - 1) >= 0x80 { 0xff } else { 0 };
        let extended = |significance| if significance < size { byte(significance) } else { sign };
        let word = |index| u64::from_le_bytes(std::array::from_fn(|at| extended(8 * index + at)));
        Integer::from_words(cx, &mut (0..=size / 8).map(word).collect::<Vec<_>>()).value()
    }

    #[inline(always)]
    fn write(self, cx: &mut Cx, field: Field, number: Value, order: Order) -> Option<()> {
        let word = match (self, field.len(), number.as_fixnum()) {
            (Format::Float, size, _) => {
                let x = number.as_flonum().or_else(|| real_to_float(cx, number))?;
                if size == 4 { (x as f32).to_bits().into() } else { x.to_bits() }
            }
            (Format::Unsigned, size @ ..=8, Some(n)) if i128::from(n) >> (8 * size) == 0 => {
                n as u64
            }
            (Format::Signed, size @ ..=8, Some(n)) if n >> (8 * size - 1) == n >> 63 => n as u64,
            _ => return self.write_any_integer(cx, field, number, order),
        };
        order.store(field, &[word]);
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn write_any_integer(self, cx: &mut Cx, field: Field, n: Value, order: Order) -> Option<()> {
        let (n, bits): (Integer, _) = (cx.expect(n)?, 8 * field.len() as u64);
        let (sort, fits) = match self {
            Format::Signed => ("a signed", n.width() < bits),
            _ => ("an unsigned", n.width() <= bits && !n.is_negative()),
        };
        if !fits {
            return cx
                .fail(format!("expected {sort} integer of {bits} bits, but got"), &[n.value()]);
        }
        order.store(field, &n.to_words(field.len().div_ceil(8)));
        Some(())
    }

    /// [`Format::read`] for a size that is not known, or an order.
    #[inline(never)]
    fn get(self, cx: &mut Cx, bytes: Bytevector, at: usize, order: Order, size: usize) -> Outcome {
        field(cx, bytes, at, size).map(|field| self.read(cx, field, order))
    }

    /// [`Format::write`] for the same.
    #[inline(never)]
    fn put(self, cx: &mut Cx, field: Field, number: Value, order: Order) -> Option<()> {
        self.write(cx, field, number, order)
    }
}

#[cold]
#[inline(never)]
fn real_to_float(cx: &mut Cx, x: Value) -> Option<f64> {
    cx.expect(x).map(Real::to_f64)
}

/// Defines the accessors of a format and size: for an aligned field in native order, and for any.
macro_rules! accessors {
    ($($format:ident $size:tt: $own_ref:ident $own_set:ident $($ref:ident $set:ident)?;)*) => {$(
        #[inline(always)]
        fn $own_ref(cx: &mut Cx, bytes: Bytevector, index: usize) -> Outcome {
            let field = aligned_field(cx, bytes, index, $size)?;
            Some(Format::$format.read(cx, field, Order::NATIVE))
        }

        #[inline(always)]
        fn $own_set(cx: &mut Cx, bytes: Bytevector, index: usize, n: Value) -> Option<()> {
            bytes.check_mutable(cx)?;
            let field = aligned_field(cx, bytes, index, $size)?;
            Format::$format.write(cx, field, n, Order::NATIVE)
        }

        $(fn $ref(cx: &mut Cx, bytes: Bytevector, index: usize, order: Order) -> Outcome {
            Format::$format.get(cx, bytes, index, order, $size)
        }

        fn $set(cx: &mut Cx, bytes: Bytevector, at: usize, n: Value, order: Order) -> Option<()> {
            bytes.check_mutable(cx)?;
            let field = field(cx, bytes, at, $size)?;
            Format::$format.put(cx, field, n, order)
        })?
    )*};
}

accessors! {
    Signed 1: s8_ref s8_set;
    Unsigned 2: u16_native_ref u16_native_set u16_ref u16_set;
    Signed 2: s16_native_ref s16_native_set s16_ref s16_set;
    Unsigned 4: u32_native_ref u32_native_set u32_ref u32_set;
    Signed 4: s32_native_ref s32_native_set s32_ref s32_set;
    Unsigned 8: u64_native_ref u64_native_set u64_ref u64_set;
    Signed 8: s64_native_ref s64_native_set s64_ref s64_set;
    Float 4: f32_native_ref f32_native_set f32_ref f32_set;
    Float 8: f64_native_ref f64_native_set f64_ref f64_set;
}

fn unpack(cx: &mut Cx, format: Format, bytes: Bytevector, order: Order, size: usize) -> Outcome {
    if !bytes.len().is_multiple_of(size) {
        return cx.fail(format!("{size} does not divide the length of"), &[bytes.value()]);
    }
    reserve_list(cx, bytes.len() / size)?;
    (0..bytes.len() / size).try_rfold(Value::NULL, |rest, index| {
        format.get(cx, bytes, index * size, order, size).map(|n| cx.cons(n, rest))
    })
}

fn pack(cx: &mut Cx, format: Format, list: Value, order: Order, size: usize) -> Outcome {
    let count = length(cx, list)?;
    cx.reserve(count, size)?;
    let bytes = Bytevector::from_fn(cx, count * size, |_| 0);
    for (field, n) in bytes.cells().chunks(size).zip(list.items()) {
        format.put(cx, field, n, order)?;
    }
    Some(bytes.value())
}

/// Defines the procedures on integers of any size.
macro_rules! sized {
    ($($format:ident: $ref:ident $set:ident $to_list:ident $from_list:ident;)*) => {$(
        fn $ref(cx: &mut Cx, bytes: Bytevector, index: usize, order: Order, size: Size) -> Outcome {
            Format::$format.get(cx, bytes, index, order, size.0)
        }

        fn $set(
            cx: &mut Cx,
            bytes: Bytevector,
            index: usize,
            n: Value,
            order: Order,
            size: Size,
        ) -> Option<()> {
            bytes.check_mutable(cx)?;
            let field = field(cx, bytes, index, size.0)?;
            Format::$format.put(cx, field, n, order)
        }

        fn $to_list(cx: &mut Cx, bytes: Bytevector, order: Order, size: Size) -> Outcome {
            unpack(cx, Format::$format, bytes, order, size.0)
        }

        fn $from_list(cx: &mut Cx, list: Value, order: Order, size: Size) -> Outcome {
            pack(cx, Format::$format, list, order, size.0)
        }
    )*};
}

sized! {
    Unsigned: uint_ref uint_set to_uint_list from_uint_list;
    Signed: sint_ref sint_set to_sint_list from_sint_list;
}

fn encode(cx: &mut Cx, units: &[u64], size: usize, order: Option<Order>) -> Option<Bytevector> {
    cx.reserve(units.len(), size)?;
    let bytes = Bytevector::from_fn(cx, units.len() * size, |_| 0);
    for (field, &unit) in bytes.cells().chunks(size).zip(units) {
        order.unwrap_or(Order::Big).store(field, &[unit]);
    }
    Some(bytes)
}

fn string_to_utf16(cx: &mut Cx, text: Text, order: Option<Order>) -> Option<Bytevector> {
    let units: Vec<_> = String::from(text).encode_utf16().map(u64::from).collect();
    encode(cx, &units, 2, order)
}

fn string_to_utf32(cx: &mut Cx, text: Text, order: Option<Order>) -> Option<Bytevector> {
    encode(cx, &text.iter().map(u64::from).collect::<Vec<_>>(), 4, order)
}

/// Decodes units of two bytes or four. Unless `order` is mandatory, a byte-order mark overrules it
/// and is dropped. What is malformed becomes the replacement character.
fn decode(
    cx: &mut Cx,
    bytes: Bytevector,
    size: usize,
    order: Order,
    mandatory: Option<Value>,
) -> Option<Text> {
    const MARK: u64 = 0xfeff;
    cx.reserve(bytes.len().div_ceil(size), size_of::<char>())?;
    let cells = bytes.cells();
    let first = cells.get(..size).filter(|_| !mandatory.is_some_and(Value::is_true));
    let marked = |order: &Order| first.is_some_and(|unit| order.load(unit) == MARK);
    let (order, cells) = match [Order::Big, Order::Little].into_iter().find(marked) {
        Some(order) => (order, &cells[size..]),
        None => (order, cells),
    };
    let units = cells.chunks_exact(size).map(|unit| order.load(unit));
    let or_replacement = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
    let mut chars: Vec<char> = if size == 2 {
        char::decode_utf16(units.map(|unit| unit as u16)).map(|c| or_replacement(c.ok())).collect()
    } else {
        units.map(|unit| or_replacement(char::from_u32(unit as u32))).collect()
    };
    if !cells.len().is_multiple_of(size) {
        chars.push(char::REPLACEMENT_CHARACTER);
    }
    Some(Text::new(cx, &chars))
}

fn utf16_to_string(
    cx: &mut Cx,
    bytes: Bytevector,
    order: Order,
    mandatory: Option<Value>,
) -> Option<Text> {
    decode(cx, bytes, 2, order, mandatory)
}

fn utf32_to_string(
    cx: &mut Cx,
    bytes: Bytevector,
    order: Order,
    mandatory: Option<Value>,
) -> Option<Text> {
    decode(cx, bytes, 4, order, mandatory)
}

cargo_scheme_core::primitives! {
    inline {
        "bytevector-s8-ref" => s8_ref(bytes index): Reads;
        "bytevector-s8-set!" => s8_set(bytes index n): Writes;
        "bytevector-u16-native-ref" => u16_native_ref(bytes index): Reads;
        "bytevector-u16-native-set!" => u16_native_set(bytes index n): Writes;
        "bytevector-s16-native-ref" => s16_native_ref(bytes index): Reads;
        "bytevector-s16-native-set!" => s16_native_set(bytes index n): Writes;
        "bytevector-u32-native-ref" => u32_native_ref(bytes index): Reads;
        "bytevector-u32-native-set!" => u32_native_set(bytes index n): Writes;
        "bytevector-s32-native-ref" => s32_native_ref(bytes index): Reads;
        "bytevector-s32-native-set!" => s32_native_set(bytes index n): Writes;
        "bytevector-u64-native-ref" => u64_native_ref(bytes index): Allocates;
        "bytevector-u64-native-set!" => u64_native_set(bytes index n): Writes;
        "bytevector-s64-native-ref" => s64_native_ref(bytes index): Allocates;
        "bytevector-s64-native-set!" => s64_native_set(bytes index n): Writes;
        "bytevector-ieee-single-native-ref" => f32_native_ref(bytes index): Allocates;
        "bytevector-ieee-single-native-set!" => f32_native_set(bytes index n): Writes;
        "bytevector-ieee-double-native-ref" => f64_native_ref(bytes index): Allocates.always(&data::f64_native_ref);
        "bytevector-ieee-double-native-set!" => f64_native_set(bytes index n): Writes.often(&[data::f64_native_set]);
    }
    checked {
        "native-endianness" => native_endianness(): Allocates;
        "bytevector-u16-ref" => u16_ref(bytes index order): Reads;
        "bytevector-u16-set!" => u16_set(bytes index n order): Writes;
        "bytevector-s16-ref" => s16_ref(bytes index order): Reads;
        "bytevector-s16-set!" => s16_set(bytes index n order): Writes;
        "bytevector-u32-ref" => u32_ref(bytes index order): Reads;
        "bytevector-u32-set!" => u32_set(bytes index n order): Writes;
        "bytevector-s32-ref" => s32_ref(bytes index order): Reads;
        "bytevector-s32-set!" => s32_set(bytes index n order): Writes;
        "bytevector-u64-ref" => u64_ref(bytes index order): Allocates;
        "bytevector-u64-set!" => u64_set(bytes index n order): Writes;
        "bytevector-s64-ref" => s64_ref(bytes index order): Allocates;
        "bytevector-s64-set!" => s64_set(bytes index n order): Writes;
        "bytevector-ieee-single-ref" => f32_ref(bytes index order): Allocates;
        "bytevector-ieee-single-set!" => f32_set(bytes index n order): Writes;
        "bytevector-ieee-double-ref" => f64_ref(bytes index order): Allocates;
        "bytevector-ieee-double-set!" => f64_set(bytes index n order): Writes;
        "bytevector-uint-ref" => uint_ref(bytes index order size): Allocates;
        "bytevector-uint-set!" => uint_set(bytes index n order size): Writes;
        "bytevector->uint-list" => to_uint_list(bytes order size): Allocates;
        "uint-list->bytevector" => from_uint_list(list order size): Allocates;
        "bytevector-sint-ref" => sint_ref(bytes index order size): Allocates;
        "bytevector-sint-set!" => sint_set(bytes index n order size): Writes;
        "bytevector->sint-list" => to_sint_list(bytes order size): Allocates;
        "sint-list->bytevector" => from_sint_list(list order size): Allocates;
        "string->utf16" => string_to_utf16(text [order]): Allocates;
        "utf16->string" => utf16_to_string(bytes order [mandatory]): Allocates;
        "string->utf32" => string_to_utf32(text [order]): Allocates;
        "utf32->string" => utf32_to_string(bytes order [mandatory]): Allocates;
    }
}
