//! What a `Cx` is told when it starts.

use std::env;
use std::path::PathBuf;

/// The stack of a thread that runs a program: the largest budget, and room for what runs beyond it.
pub const NATIVE_STACK: usize = 256 << 20;

#[derive(Clone, Debug)]
pub struct Settings {
    /// What `command-line` gives.
    pub arguments: Vec<String>,
    /// The most live data that the program may have, its continuation included. The default is a
    /// quarter of the memory that the process may use.
    pub heap_capacity: Option<usize>,
    /// How much native stack to use before moving it to the heap. The thread needs some more.
    pub stack_budget: usize,
    /// Unwind and collect all the time, and check the heap.
    pub stress: bool,
    /// The code runs for the expander: it prints to standard error and reads nothing.
    pub expanding: bool,
    /// Where the expander looks for libraries, if the code runs for it.
    pub library_dirs: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            arguments: Vec::new(),
            heap_capacity: None,
            stack_budget: 256 << 10,
            stress: false,
            expanding: false,
            library_dirs: Vec::new(),
        }
    }
}

impl Settings {
    /// The settings of a running program, which obeys `CARGO_SCHEME_HEAP` and `CARGO_SCHEME_STRESS`.
    pub fn for_program(arguments: Vec<String>) -> Result<Settings, String> {
        let variable = |name| {
            let value = env::var_os(name).filter(|value| !value.is_empty())?;
            Some(value.to_string_lossy().into_owned())
        };
        let heap_capacity = variable("CARGO_SCHEME_HEAP").map(|text| {
            parse_size(&text).ok_or_else(|| {
                format!("CARGO_SCHEME_HEAP is `{text}`, but should be a size such as 512M or 2G")
            })
        });
        Ok(Settings {
            arguments,
            heap_capacity: heap_capacity.transpose()?,
            stress: variable("CARGO_SCHEME_STRESS").is_some_and(|value| value != "0"),
            ..Settings::default()
        })
    }
}

fn parse_size(text: &str) -> Option<usize> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_mul(1 << shift).filter(|&size| size > 0)
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_a_unit() {
        assert_eq!(["4096", "2k", "512M"].map(parse_size), [4096, 2048, 512 << 20].map(Some));
        assert_eq!(["M", "0", "1.5G", "-1", "12 monkeys"].map(parse_size), [None; 5]);
    }
}
