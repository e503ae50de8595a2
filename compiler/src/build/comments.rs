//! From Scheme comments to rustdoc.

/// The comment that ends just above the line `line` of `text`, as Markdown.
pub fn above(text: &str, line: u32) -> Vec<String> {
    let before: Vec<_> = text.lines().take(line.saturating_sub(1) as usize).collect();
    let start = before.iter().rposition(|line| !is_comment(line)).map_or(0, |last| last + 1);
    as_markdown(&before[start..])
}

/// The comment that a file starts with, as Markdown.
pub fn at_start(text: &str) -> Vec<String> {
    let lines = text.lines().skip_while(|line| line.starts_with("#!") || line.trim().is_empty());
    as_markdown(&lines.take_while(|line| is_comment(line)).collect::<Vec<_>>())
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(';')
}

/// Rustdoc would run a block of code as a test, unless it is fenced and named as another language.
fn as_markdown(comment: &[&str]) -> Vec<String> {
    let (mut lines, mut is_fenced, mut is_indented) = (Vec::new(), false, false);
    for line in comment {
        let line = line.trim().trim_start_matches(';');
        let line = line.strip_prefix(' ').unwrap_or(line);
        let is_fence = line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        if !is_fenced && is_indented != line.starts_with(['\t', ' ']) {
            lines.push(if is_indented { "```" } else { "```scheme" }.into());
            is_indented = !is_indented;
        }
        if is_fence && !is_indented {
            lines.push(if is_fenced { "```" } else { "```scheme" }.into());
            is_fenced = !is_fenced;
        } else {
            lines.push(if is_fenced || is_indented { inert(line) } else { prose(line) });
        }
    }
    lines.extend((is_fenced || is_indented).then(|| "```".into()));
    lines
}

/// A line of text in which Markdown finds no code, as it would after `>` and five spaces.
pub fn prose(line: &str) -> String {
    inert(&line.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// `line` with no fence in it, and no character that ends a line of Rust or that rustc refuses
/// because it changes the direction of text.
fn inert(line: &str) -> String {
    let spell = |c: char| match c {
        '\t' => c.into(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_unicode().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.into(),
    };
    line.chars().map(spell).collect::<String>().replace("```", "` ` `").replace("~~~", "~ ~ ~")
}

#[cfg(test)]
mod tests {
    use super::{above, at_start};

    #[test]
    fn only_the_adjacent_comment_counts_and_its_code_is_no_doctest() {
        let text = "#!r6rs\n;;; Shapes.\n\n;; Apart.\n\n  ;; The area:\n  ;;     (area 2)\n  ;; ```\n  ;; x\n(define a 1)";
        assert_eq!(at_start(text), ["Shapes."]);
        assert_eq!(
            above(text, 10),
            ["The area:", "```scheme", "    (area 2)", "```", "```scheme", "x", "```"]
        );
        assert!(above(text, 6).is_empty());
    }

    #[test]
    fn no_comment_becomes_rust() {
        let text = "; > ```\n; -     panic!()\n; a\u{202e}b\0\n;  x\n;  ```\n;  panic!()\n";
        assert_eq!(
            at_start(text),
            [
                "> ` ` `",
                "- panic!()",
                "a\\u{202e}b\\u{0}",
                "```scheme",
                " x",
                " ` ` `",
                " panic!()",
                "```"
            ]
        );
    }
}
