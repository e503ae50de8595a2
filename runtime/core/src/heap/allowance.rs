//! How much memory the process may use: what the machine has, unless a limit says less.

use std::fs;
use std::path::Path;

/// In bytes. A 32-bit process can count on only half its addresses.
pub(super) fn memory() -> usize {
    const GUESS: u64 = 16 << 30;
    let read = |path: &Path| fs::read_to_string(path).ok();
    let cgroup = cfg!(target_os = "linux").then(|| cgroup_limit(read)).flatten();
    let limits = [cgroup, system::resource_limit(), Some(isize::MAX as u64)];
    limits.into_iter().flatten().fold(system::physical_memory().unwrap_or(GUESS), u64::min) as usize
}

/// The limit on mapped memory, used or not, if `ulimit -v` or `ulimit -d` has set one.
pub fn address_space() -> Option<usize> {
    system::resource_limit().and_then(|bytes| bytes.try_into().ok())
}

/// Keeps glibc's `malloc` from setting 64 MiB of addresses aside for each new thread.
pub fn economise() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call only changes a setting, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// The lowest limit of the process's control groups and of those above them. A container sees its own
/// group at the root, whatever path the kernel gives.
fn cgroup_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let mut lowest = None;
    for line in read(Path::new("/proc/self/cgroup"))?.lines() {
        let fields = line.split_once(':').and_then(|(_, rest)| rest.split_once(':'));
        let Some((controllers, group)) = fields else { continue };
        let (root, files): (_, &[_]) = match controllers {
            "" => ("/sys/fs/cgroup", &["memory.max", "memory.high"]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", &["memory.limit_in_bytes"])
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            for file in files {
                let text = read(Path::new(&format!("{root}/{}/{file}", group.display())));
                // No limit is written `max`.
                if let Some(limit) = text.and_then(|text| text.trim_ascii().parse().ok()) {
                    lowest = Some(u64::min(limit, lowest.unwrap_or(limit)));
                }
            }
        }
    }
    lowest
}

#[cfg(unix)]
mod system {
    pub fn physical_memory() -> Option<u64> {
        // SAFETY: `sysconf` only reads a setting.
        let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        setting(libc::_SC_PHYS_PAGES)?.checked_mul(setting(libc::_SC_PAGESIZE)?)
    }

    pub fn resource_limit() -> Option<u64> {
        let limit_on = |resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: the call only fills `limit`.
            let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
            #[allow(clippy::unnecessary_cast, reason = "its type depends on the system")]
            (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as u64)
        };
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(limit_on).min()
    }
}

#[cfg(not(unix))]
mod system {
    pub fn physical_memory() -> Option<u64> {
        None
    }

    pub fn resource_limit() -> Option<u64> {
        None
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    fn limit(groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        super::cgroup_limit(|path| match path.strip_prefix("/sys/fs/cgroup") {
            Ok(path) => files.iter().find(|it| Path::new(it.0) == path).map(|it| it.1.into()),
            Err(_) => Some(groups.into()),
        })
    }

    #[test]
    fn the_lowest_limit_above_the_process_counts() {
        let files = [
            ("a/b/memory.max", "max\n"),
            ("a/b/memory.high", "9000\n"),
            ("a/memory.max", "4096\n"),
            ("c/memory.max", "1\n"),
        ];
        assert_eq!(limit("0::/a/b\n", &files), Some(4096));
        assert_eq!(limit("0::/a/b\n", &files[..2]), Some(9000));
        assert_eq!(limit("0::/a/b\n", &files[..1]), None);
    }

    #[test]
    fn a_line_of_another_form_is_passed_over() {
        assert_eq!(limit("odd\n0::/\n1:odd\n", &[("memory.max", "512\n")]), Some(512));
    }

    #[test]
    fn a_container_finds_its_limit_at_the_root() {
        assert_eq!(limit("0::/\n", &[("memory.max", "512\n")]), Some(512));
        let version_1 = "5:cpu,cpuacct:/docker/f00\n4:memory:/docker/f00\n";
        assert_eq!(limit(version_1, &[("memory/memory.limit_in_bytes", "256\n")]), Some(256));
    }
}
