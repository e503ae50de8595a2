//! Seeded properties of the scanner of dates, with jiff's calendar and formatting as the oracle.

use cargo_scheme_core::machine::{Cx, Settings};
use cargo_scheme_core::value::{Text, Value};
use cargo_scheme_zones::EXTENSION;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime, civil};

const ROUNDS: usize = 3000;

/// Templates that keep every field, in SRFI 19's notation and in that of `strftime`.
const TEMPLATES: [(&str, &str); 5] = [
    ("~1T~3.~N~z", "%Y-%m-%dT%H:%M:%S.%9f%:z"),
    ("~Y~m~d~H~M~f~z", "%Y%m%d%H%M%S%.f%z"),
    ("~A, ~e ~B ~Y ~k:~M:~f ~z", "%A, %e %B %Y %k:%M:%S%.f %z"),
    ("~a ~b ~d ~Y, ~I:~M:~f ~p ~z", "%^a %^b %-d %Y, %-I:%M:%S%.f %P %z"),
    ("~z ~N ~r ~d/~m/~Y", "%z %9f %I:%M:%S %p %d/%m/%Y"),
];

/// A seeded generator: xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 8) as usize % bound
    }

    /// From the year 1000 to about 9000.
    fn date(&mut self) -> ZonedDateTime {
        let second = (self.below(2_900_000) as i64 - 354_000) * 86_400 + self.below(86_400) as i64;
        let nanosecond = self.below(1_000_000_000) as i32 / 10i32.pow(self.below(10) as u32);
        let offset = Offset::from_seconds((self.below(105) as i32 - 48) * 900).unwrap();
        Timestamp::new(second, nanosecond).unwrap().to_zoned_datetime(TimeZone::fixed(offset))
    }

    fn mutate(&mut self, text: &str) -> String {
        let likely = Vec::from_iter("0123456789~-+:. ZYdzé".chars());
        let mut chars = Vec::from_iter(text.chars());
        let (at, new) = (self.below(chars.len()), likely[self.below(likely.len())]);
        match self.below(6) {
            0 => chars.truncate(at),
            1 => _ = chars.remove(at),
            2 => chars.insert(at, new),
            _ => chars[at] = new,
        }
        String::from_iter(chars)
    }
}

/// The arguments of `make-date`, or the description of a fault.
fn scan(cx: &mut Cx, text: &str, template: &str) -> Result<Vec<i64>, String> {
    let row = EXTENSION.primitives().find(|row| row.name == "%scan-date").unwrap();
    let [text, template] = [text, template].map(|it| Text::from_str(cx, it).value());
    let result = (row.apply)(cx, &[text, template, Value::fixnum(2020)]).unwrap();
    match result.as_text() {
        Some(fault) => Err(fault.into()),
        None => Ok(result.items().filter_map(Value::as_fixnum).collect()),
    }
}

#[test]
fn scanning_inverts_formatting() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(1));
    for _ in 0..ROUNDS {
        let date = random.date();
        let mut fields = vec![i64::from(date.subsec_nanosecond())];
        let small = [date.second(), date.minute(), date.hour(), date.day(), date.month()];
        fields.extend(small.map(i64::from));
        fields.extend([i64::from(date.year()), date.offset().seconds().into()]);
        for (template, format) in TEMPLATES {
            let text = date.strftime(format).to_string();
            assert_eq!(scan(cx, &text, template).as_ref(), Ok(&fields), "{text}");
        }
    }
}

#[test]
fn a_mutation_gives_a_real_date_or_says_where_it_fails() {
    let (cx, mut random) = (&mut Cx::new(Settings::default()), Random(2));
    for _ in 0..5 * ROUNDS {
        let (template, format) = TEMPLATES[random.below(TEMPLATES.len())];
        let text = random.date().strftime(format).to_string();
        let (text, template) = match random.below(4) {
            0 => (text, random.mutate(template)),
            _ => (random.mutate(&text), template.into()),
        };
        match scan(cx, &text, &template).as_deref() {
            Ok(&[nanosecond, second, minute, hour, day, month, year, ..]) => {
                // The calendar repeats after 400 years, and jiff has no leap seconds.
                let date = civil::Date::new((year % 400) as i16, month as i8, day as i8);
                let time = civil::Time::new(hour as i8, minute as i8, 0, nanosecond as i32);
                assert!(date.is_ok() && time.is_ok() && second <= 60, "{text} as {template}");
            }
            Ok(fields) => panic!("{fields:?} are too few"),
            Err(fault) => assert!(fault.contains("at index") || fault.contains("no conversion")),
        }
    }
}
