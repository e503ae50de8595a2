//! What `std` does not offer on every target. `unix` and `other` have the same functions, and what a
//! target lacks fails as `Unsupported`.

#[cfg_attr(all(unix, not(cargo_scheme_portable)), path = "unix/mod.rs")]
#[cfg_attr(not(all(unix, not(cargo_scheme_portable))), path = "other/mod.rs")]
mod target;

pub use target::*;

/// Those of `open`, besides the directions.
#[derive(Clone, Copy, Default)]
pub struct OpenFlags {
    pub append: bool,
    pub create: bool,
    pub exclusive: bool,
    pub nofollow: bool,
    pub truncate: bool,
}

/// What becomes of one of a file's times.
#[derive(Clone, Copy)]
pub enum NewTime {
    Unchanged,
    Now,
    At { seconds: i64, nanoseconds: u32 },
}

/// The fields of `stat`: device, inode, mode, links, user, group, special device, size, block size and
/// blocks; then the seconds and nanoseconds of the last access, modification and change.
pub type Status = [i128; 16];

#[derive(Clone, Copy)]
pub enum Identity {
    User,
    Group,
    EffectiveUser,
    EffectiveGroup,
}

/// What a user or a group is looked up by.
#[cfg_attr(not(all(unix, not(cargo_scheme_portable))), allow(dead_code))]
pub enum Key {
    Name(String),
    Id(u32),
}

pub struct User {
    pub name: String,
    pub id: u32,
    pub group: u32,
    pub home: String,
    pub shell: String,
    pub full_name: String,
}

pub struct Group {
    pub name: String,
    pub id: u32,
}

#[derive(Clone, Copy)]
pub enum Signal {
    Hangup,
    Interrupt,
    Kill,
    Terminate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Any,
    V4,
    V6,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transport {
    Stream,
    Datagram,
}

/// What `getaddrinfo` is told besides the names.
#[derive(Clone, Copy)]
#[cfg_attr(not(all(unix, not(cargo_scheme_portable))), allow(dead_code))]
pub struct Hints {
    pub family: Family,
    pub transport: Transport,
    pub numeric_host: bool,
    pub v4_mapped: bool,
    pub all: bool,
    pub address_config: bool,
}
