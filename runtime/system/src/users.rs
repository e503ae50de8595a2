//! SRFI 170's procedures for users and groups.

use std::io;

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::Value;
use cargo_scheme_io::files::with_descriptor;

use crate::failure::Attempt;
use crate::os::{self, Identity, Key};
use crate::values::text;

fn id(number: u32) -> Value {
    Value::fixnum(number.into())
}

fn own_id(cx: &mut Cx, who: &str, identity: Identity) -> Outcome {
    Attempt::new(who, "find the id", &[]).check(cx, os::own_id(identity)).map(id)
}

fn user_uid(cx: &mut Cx) -> Outcome {
    own_id(cx, "user-uid", Identity::User)
}

fn user_gid(cx: &mut Cx) -> Outcome {
    own_id(cx, "user-gid", Identity::Group)
}

fn user_effective_uid(cx: &mut Cx) -> Outcome {
    own_id(cx, "user-effective-uid", Identity::EffectiveUser)
}

fn user_effective_gid(cx: &mut Cx) -> Outcome {
    own_id(cx, "user-effective-gid", Identity::EffectiveGroup)
}

fn user_supplementary_gids(cx: &mut Cx) -> Outcome {
    let groups = Attempt::new("user-supplementary-gids", "find the groups", &[])
        .check(cx, os::supplementary_groups())?;
    Some(cx.list(&groups.into_iter().map(id).collect::<Vec<_>>()))
}

/// The entry that `find` has for a name or an id. The databases are files, so it needs a descriptor.
fn look_up<T>(
    cx: &mut Cx,
    who: &str,
    key: Value,
    find: fn(&Key) -> io::Result<Option<T>>,
) -> Option<Option<T>> {
    let wanted = match (key.as_text(), key.as_fixnum()) {
        (Some(name), _) => Some(Key::Name(name.into())),
        (_, Some(id)) => id.try_into().ok().map(Key::Id),
        _ => return cx.wrong_type("a name or an id", key),
    };
    let entry = with_descriptor(cx, |_| wanted.as_ref().map_or(Ok(None), find))?;
    Attempt::new(who, "read the database", &[key]).check(cx, entry)
}

/// The fields of a `user-info` as a list, or `#f`.
fn user_info(cx: &mut Cx, key: Value) -> Outcome {
    let Some(user) = look_up(cx, "user-info", key, os::user)? else { return Some(Value::FALSE) };
    let [name, home, shell, full_name] =
        [user.name, user.home, user.shell, user.full_name].map(|field| text(cx, field));
    Some(cx.list(&[name, id(user.id), id(user.group), home, shell, full_name]))
}

/// The fields of a `group-info` as a list, or `#f`.
fn group_info(cx: &mut Cx, key: Value) -> Outcome {
    let Some(group) = look_up(cx, "group-info", key, os::group)? else { return Some(Value::FALSE) };
    let name = text(cx, group.name);
    Some(cx.list(&[name, id(group.id)]))
}

cargo_scheme_core::primitives! {
    checked {
        "user-uid" => user_uid(): Writes;
        "user-gid" => user_gid(): Writes;
        "user-effective-uid" => user_effective_uid(): Writes;
        "user-effective-gid" => user_effective_gid(): Writes;
        "user-supplementary-gids" => user_supplementary_gids(): Writes;
        "user-info" => user_info(key): Opens;
        "group-info" => group_info(key): Opens;
    }
}
