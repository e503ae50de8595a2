//! The local time zone: that of `TZ`, or else the system's. One that cannot be found is UTC, as in
//! C.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::path::Path;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Text, Value};
use jiff::Timestamp;
use jiff::tz::{self, AmbiguousOffset, Offset, TimeZone};

/// Far more than any zone's file has.
const LARGEST_FILE: u64 = 1 << 20;

/// The zone that was last used, and the value of `TZ` then.
#[derive(Default)]
struct Cache(Option<(Option<OsString>, TimeZone)>);

fn current(cx: &mut Cx) -> &TimeZone {
    // What `putenv` sets is not in the process's environment, where jiff would look.
    let setting = cx.environment.get("TZ");
    let Cache(cached) = cx.state();
    cached.take_if(|(then, _)| *then != setting);
    let (_, zone) = cached.get_or_insert_with(|| {
        let zone = setting.as_deref().map_or_else(|| TimeZone::try_system().ok(), named);
        (setting, zone.unwrap_or(TimeZone::UTC))
    });
    zone
}

/// `setting` is the path of a file, a name in the database, or a rule such as
/// `CET-1CEST,M3.5.0,M10.5.0/3`.
fn named(setting: &OsStr) -> Option<TimeZone> {
    let setting = setting.to_str()?;
    let name = setting.strip_prefix(':').unwrap_or(setting);
    let path = Path::new(name);
    if path.is_absolute() && path.is_file() {
        let mut rules = Vec::new();
        File::open(path).ok()?.take(LARGEST_FILE).read_to_end(&mut rules).ok()?;
        return TimeZone::tzif(name, &rules).ok();
    }
    tz::db().get(name).or_else(|_| TimeZone::posix(name)).ok()
}

fn timestamp(cx: &mut Cx, seconds: i64) -> Option<Timestamp> {
    let refuse = || cx.fail("no zone is known so far from now", &[Value::fixnum(seconds)]);
    Timestamp::from_second(seconds).ok().or_else(refuse)
}

/// A list of the offset, whether it is daylight saving time, and the abbreviation.
fn zone_at(cx: &mut Cx, seconds: i64) -> Outcome {
    let (instant, zone) = (timestamp(cx, seconds)?, current(cx).clone());
    let info = zone.to_offset_info(instant);
    let name = Text::from_str(cx, info.abbreviation()).value();
    let offset = Value::fixnum(info.offset().seconds().into());
    Some(cx.list(&[offset, Value::boolean(info.dst().is_dst()), name]))
}

/// `shown` is a reading of the local clocks, as if it were UTC. Around a change, the old offset
/// holds.
fn offset_when_clocks_show(cx: &mut Cx, shown: i64) -> Outcome {
    let reading = Offset::UTC.to_datetime(timestamp(cx, shown)?);
    let (AmbiguousOffset::Unambiguous { offset }
    | AmbiguousOffset::Gap { before: offset, .. }
    | AmbiguousOffset::Fold { before: offset, .. }) =
        current(cx).to_ambiguous_timestamp(reading).offset();
    Some(Value::fixnum(offset.seconds().into()))
}

cargo_scheme_core::primitives! {
    checked {
        "%zone-at" => zone_at(seconds): Writes;
        "%offset-when-clocks-show" => offset_when_clocks_show(shown): Writes;
    }
}
