//! Each library in `scheme/` is a module here, with a function for each of its exports.

pub use cargo_scheme_runtime::{Error, Scheme};

cargo_scheme_runtime::include_modules!();

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_greets_by_name() -> Result<(), Error> {
        let words: String = greeting::greet(&mut Scheme::new(), "Ada")?;
        assert_eq!(words, "Hello, Ada!");
        Ok(())
    }
}
