//! The scanner of SRFI 19's `string->date`. It checks that the fields make a date, but knows no
//! zones.

use std::ops::RangeInclusive;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

const WEEK_DAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Date {
    pub nanosecond: i64,
    pub second: i64,
    pub minute: i64,
    pub hour: i64,
    pub day: i64,
    pub month: i64,
    pub year: i64,
    /// In seconds east of Greenwich, if the text has one.
    pub offset: Option<i64>,
}

/// The date that `text` spells, or what is wrong and where. A year of two digits is the one that is
/// nearest to `this_year`.
pub fn scan(text: &[char], template: &[char], this_year: i64) -> Result<Date, String> {
    let items = items_of(template)?;
    let mut scanner = Scanner { text, this_year, ..Scanner::default() };
    for (index, &item) in items.iter().enumerate() {
        match item {
            Item::Literal(c) => scanner.literal(c)?,
            Item::Conversion(letter) => scanner.convert(letter, items.get(index + 1).copied())?,
        }
    }
    scanner.finish()
}

#[derive(Clone, Copy)]
enum Item {
    Literal(char),
    Conversion(char),
}

fn items_of(template: &[char]) -> Result<Vec<Item>, String> {
    let (mut items, mut chars) = (Vec::new(), template.iter().copied().enumerate());
    while let Some((index, c)) = chars.next() {
        let fault = |what: String| Err(format!("{what} at index {index} of the template"));
        if c != '~' {
            items.push(Item::Literal(c));
            continue;
        }
        // The flags that change the padding in `date->string` make no difference here.
        let Some((_, letter)) = chars.find(|(_, c)| !matches!(c, '-' | '_')) else {
            return fault("a conversion is cut short".into());
        };
        match (letter, longhand(letter)) {
            (_, Some(longhand)) => items.extend(items_of(&Vec::from_iter(longhand.chars()))?),
            ('~', _) => items.push(Item::Literal('~')),
            _ if "aAbBdefhHIklmMNpSyYz".contains(letter) => items.push(Item::Conversion(letter)),
            _ => return fault(format!("there is no conversion ~{letter} for reading,")),
        }
    }
    Ok(items)
}

fn longhand(letter: char) -> Option<&'static str> {
    Some(match letter {
        'c' => "~a ~b ~d ~H:~M:~S~z ~Y",
        'D' | 'x' => "~m/~d/~y",
        'n' => "\n",
        'r' => "~I:~M:~S ~p",
        't' => "\t",
        'T' | 'X' | '3' => "~H:~M:~S",
        '1' => "~Y-~m-~d",
        '2' => "~3~z",
        '4' => "~5~z",
        '5' => "~1T~3",
        _ => return None,
    })
}

fn month_length(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a [char],
    at: usize,
    this_year: i64,
    /// Its day, month and year are set at the end, from the three below.
    date: Date,
    /// With the index where it stands.
    day: Option<(i64, usize)>,
    month: Option<i64>,
    year: Option<i64>,
    is_afternoon: Option<bool>,
}

type Scanned<T = ()> = Result<T, String>;

impl Scanner<'_> {
    fn convert(&mut self, letter: char, next: Option<Item>) -> Scanned {
        match letter {
            'a' | 'A' | 'b' | 'B' | 'h' | 'p' => self.skip_to(char::is_alphabetic),
            'd' | 'f' | 'H' | 'I' | 'm' | 'M' | 'N' | 'S' => self.skip_to(|c| c.is_ascii_digit()),
            'e' | 'k' | 'l' => _ = self.take(' '),
            _ => {}
        }
        match letter {
            'a' => _ = self.name(&WEEK_DAYS, 3, "a day of the week")?,
            'A' => _ = self.name(&WEEK_DAYS, usize::MAX, "a day of the week")?,
            'b' | 'h' => self.month = Some(self.name(&MONTHS, 3, "a month")? + 1),
            'B' => self.month = Some(self.name(&MONTHS, usize::MAX, "a month")? + 1),
            'd' | 'e' => {
                let start = self.at;
                self.day = Some((self.field("a day", 1..=31)?, start));
            }
            'H' | 'k' => self.date.hour = self.field("an hour", 0..=23)?,
            'I' | 'l' => self.date.hour = self.field("an hour", 1..=12)?,
            'm' => self.month = Some(self.field("a month", 1..=12)?),
            'M' => self.date.minute = self.field("a minute", 0..=59)?,
            'N' => self.date.nanosecond = self.fraction()?,
            'p' => self.is_afternoon = Some(self.name(&["AM", "PM"], 2, "AM or PM")? == 1),
            'S' | 'f' => {
                self.date.second = self.field("a second", 0..=60)?;
                if letter == 'f' && self.take('.') {
                    self.date.nanosecond = self.fraction()?;
                }
            }
            'y' => {
                let earliest = self.this_year - 49;
                self.year = Some(earliest + (self.digits("a year", 2)? - earliest).rem_euclid(100));
            }
            'Y' => self.year = Some(self.full_year(next)?),
            _ => self.date.offset = Some(self.offset()?),
        }
        Ok(())
    }

    fn finish(self) -> Scanned<Date> {
        if self.at < self.text.len() {
            return self.expected("the end");
        }
        let lacks = |field| format!("the template has no conversion for the {field}");
        let year = self.year.ok_or_else(|| lacks("year"))?;
        let month = self.month.ok_or_else(|| lacks("month"))?;
        let (day, index) = self.day.ok_or_else(|| lacks("day"))?;
        if day > month_length(year, month) {
            let name = MONTHS[month as usize - 1];
            return Err(format!("{name} {year} has no day {day}, at index {index}"));
        }
        let hour = match self.is_afternoon {
            Some(is_afternoon) if self.date.hour <= 12 => {
                self.date.hour % 12 + 12 * i64::from(is_afternoon)
            }
            _ => self.date.hour,
        };
        Ok(Date { hour, day, month, year, ..self.date })
    }

    fn peek(&self) -> Option<char> {
        self.text.get(self.at).copied()
    }

    fn is_at_digit(&self) -> bool {
        self.peek().is_some_and(|c| c.is_ascii_digit())
    }

    fn take(&mut self, c: char) -> bool {
        let is_next = self.peek() == Some(c);
        self.at += usize::from(is_next);
        is_next
    }

    /// It stays put if there is no such character, so that the error points at what is there
    /// instead.
    fn skip_to(&mut self, is_wanted: impl Fn(char) -> bool) {
        self.at += self.text[self.at..].iter().position(|&c| is_wanted(c)).unwrap_or(0);
    }

    fn expected<T>(&self, what: &str) -> Scanned<T> {
        let found = self.peek().map_or("the end".into(), |c| format!("`{}`", c.escape_debug()));
        Err(format!("expected {what} but found {found} at index {}", self.at))
    }

    fn literal(&mut self, c: char) -> Scanned {
        if self.take(c) { Ok(()) } else { self.expected(&format!("`{}`", c.escape_debug())) }
    }

    /// The index of the name whose first `most` letters are next, in either case.
    fn name(&mut self, names: &[&str], most: usize, what: &str) -> Scanned<i64> {
        for (index, name) in (0..).zip(names) {
            let length = name.len().min(most);
            if let Some(next) = self.text.get(self.at..self.at + length)
                && next.iter().zip(name.chars()).all(|(a, b)| a.eq_ignore_ascii_case(&b))
            {
                self.at += length;
                return Ok(index);
            }
        }
        self.expected(what)
    }

    /// From one digit up to `most`.
    fn digits(&mut self, what: &str, most: usize) -> Scanned<i64> {
        let digits = self.text[self.at..].iter().take(most).map_while(|c| c.to_digit(10));
        match digits.fold((0, 0), |(n, count), digit| (10 * n + i64::from(digit), count + 1)) {
            (_, 0) => self.expected(what),
            (n, count) => {
                self.at += count;
                Ok(n)
            }
        }
    }

    fn field(&mut self, what: &str, range: RangeInclusive<i64>) -> Scanned<i64> {
        let (start, n) = (self.at, self.digits(what, 2)?);
        if range.contains(&n) {
            return Ok(n);
        }
        let (least, most) = range.into_inner();
        Err(format!("expected {what} from {least} to {most} but found {n} at index {start}"))
    }

    /// The digits after a point, as nanoseconds.
    fn fraction(&mut self) -> Scanned<i64> {
        let (start, n) = (self.at, self.digits("a fraction of a second", 9)?);
        let nanoseconds = n * 10i64.pow((9 - (self.at - start)) as u32);
        while self.is_at_digit() {
            self.at += 1;
        }
        Ok(nanoseconds)
    }

    /// It has at most four digits if more digits may follow, as in `~Y~m~d`.
    fn full_year(&mut self, next: Option<Item>) -> Scanned<i64> {
        // After a letter or a digit, a hyphen only separates.
        let may_have_sign = self.text[..self.at].last().is_none_or(|c| !c.is_alphanumeric());
        let sign = if may_have_sign && self.take('-') { -1 } else { 1 };
        self.skip_to(|c| c.is_ascii_digit());
        let is_crowded = matches!(next, Some(Item::Conversion(_) | Item::Literal('0'..='9')));
        Ok(sign * self.digits("a year", if is_crowded { 4 } else { 9 })?)
    }

    /// `Z`, or a sign and hours, and maybe minutes and seconds, with or without colons.
    fn offset(&mut self) -> Scanned<i64> {
        let sign = match self.peek() {
            Some('Z' | 'z') => 0,
            Some('+') => 1,
            Some('-') => -1,
            _ => return self.expected("an offset such as Z or -0500"),
        };
        self.at += 1;
        if sign == 0 {
            return Ok(0);
        }
        let mut seconds = 3600 * self.field("an offset's hours", 0..=24)?;
        for (what, unit) in [("an offset's minutes", 60), ("an offset's seconds", 1)] {
            match self.text[self.at..] {
                [':', '0'..='9', '0'..='9', ..] => self.at += 1,
                ['0'..='9', '0'..='9', ..] => {}
                _ => break,
            }
            seconds += unit * self.field(what, 0..=59)?;
        }
        Ok(sign * seconds)
    }
}
