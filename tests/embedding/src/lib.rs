//! The libraries that the tests call.

cargo_scheme_runtime::include_modules!();

fn capitals(text: String) -> String {
    text.to_uppercase()
}
